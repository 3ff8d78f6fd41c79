//! Grammars that are written for their trees: with no actions, and no marks for recovery.

/// Compiles a grammar, and keeps its source in a constant, to be read at run time too.
macro_rules! grammar_and_source {
    ($name:ident: $($source:tt)*) => {
        pegsmith::grammar! { $($source)* }
        pub const $name: &str = stringify!($($source)*);
    };
}

grammar_and_source! {
    JSON:

    #[tree]
    #[skip([' ' '\t' '\r' '\n'])]
    pub struct Json;

    pub document <- _value
    _value <- string / number / object / array / constant
    object <- '{' (pair (',' pair)*)? '}'
    pair <- string ':' _value
    array <- '[' (_value (',' _value)*)? ']'
    constant <- "true" / "false" / "null"
    #[token] string <- '"' ([^ '"' '\\'] / '\\' .)* '"'
    #[token] number <- '-'? %d+ ('.' %d+)? ("e"i [+-]? %d+)?
}

pegsmith::grammar! {
    #[tree]
    #[skip(%s / comment)]
    #[word([%w '_'])]
    pub struct PlainLua;

    pub chunk <- shebang? _statements
    block <- _statements
    _statements <- _statement* return_statement?
    _statement
        <- ';' / local_function / local / if_statement / function_statement / numeric_for / generic_for
         / while_loop / repeat_loop / do_block / "break" / goto / label / assignment / suffixed
    local_function <- "local" "function" name _body
    local <- "local" list<name ('<' name '>')?> ('=' list<e>)?
    if_statement <- "if" e "then" block ("elseif" e "then" block)* ("else" block)? "end"
    function_statement <- "function" name ('.' name)* (':' name)? _body
    numeric_for <- "for" name '=' e ',' e (',' e)? do_block
    generic_for <- "for" list<name> "in" list<e> do_block
    while_loop <- "while" e do_block
    repeat_loop <- "repeat" block "until" e
    do_block <- "do" block "end"
    goto <- "goto" name
    label <- "::" name "::"
    assignment <- list<suffixed> '=' list<e>
    return_statement <- "return" list<e>? ';'?
    _body <- parameters block "end"
    parameters <- '(' list<name / "...">? ')'

    e <- #[left]   e "or" e
       / #[left]   e "and" e
       / #[left]   e ("==" / "~=" / "<=" / '<' / ">=" / '>') e
       / #[left]   e '|' e
       / #[left]   e '~' e
       / #[left]   e '&' e
       / #[left]   e ("<<" / ">>") e
       / #[right]  e ".." e
       / #[left]   e ('+' / '-') e
       / #[left]   e ('*' / "//" / '/' / '%') e
       / #[prefix] ("not" / '-' / '#' / '~') e
       / #[right]  e '^' e
       / suffixed / string / number / table / function / "nil" / "true" / "false" / "..."
    function <- "function" _body
    suffixed <- (name / '(' e ')') ('.' name / ':' name arguments / arguments / '[' e ']')*
    arguments <- '(' list<e>? ')' / string / table
    table <- '{' (field ((',' / ';') field)* (',' / ';')?)? '}'
    field <- (name '=' / !string '[' e ']' '=') e / e
    list<item> <- item (',' item)*

    #[token] name <- !%keyword [%a '_'] [%w '_']*
    #[token] number <- '.'? %d (['e' 'E' 'p' 'P'] [+-] / [%w '.'])*
    #[token] string <- quoted<'"'> / quoted<'\''> / long_string
    #[token] comment <- "--" (long_string / [^ '\n']*)
    #[token] shebang <- '#' [^ '\n']*
    quoted<quote> <- quote ("\\z" %s* / '\\' . / !quote [^ '\n'])* quote
    long_string: () <- '[' {:level: '='* :} '[' (!(']' =level ']') .)* ']' =level ']'
}
