//! The syntax of Python 3.11, after chapters 2 and 6 to 8 of its language reference.

use super::build;
use super::tree::{Alias, Argument, Binary::*, Block, Case, Clause, Comparison, Entry, Expr, ExprKind, Field};
use super::tree::{Handler, Literal, Name, Parameter, ParameterKind, Part, Pattern, PatternKind};
use super::tree::{Statement, StatementKind as Kind, Unary, WithItem};

pegsmith::grammar! {
    #[tree]
    #[skip(blank)]
    #[word(%{XID_Continue})]
    pub struct Python;

    // Lines and indentation

    #[token]
    pub module: Block<'i> <- {:indent: "" :} empty_lines {| top_lines? |} rest_of_file

    #[skip] top_lines <- (aligned line / overindented) further_line*
    #[skip] lines <- line further_line*
    #[skip] #[recover(bad_statement)] line <- compound / simple_line
    // Without the look ahead, the sound start of a bad line would pass for a whole one.
    simple_line <- simple (';' simple)* ';'? &(newline / !.)
    block: Block<'i> <- ':' (indented {| lines |} / {| simple_line |})

    #[token] #[label("a new line")] further_line <- newline empty_lines (aligned blank* line / overindented)
    #[token] #[label("a new line")] next_line <- newline empty_lines aligned
    #[token] #[label("a new line")] indented <- newline empty_lines {:indent: deeper :}
    #[label("the indentation of an open block")] aligned <- =indent ![' ' '\t']
    #[label("an indented block")] deeper <- =indent [' ' '\t']+
    #[token] empty_lines <- (' '* blank* newline)* ('\x0c' / joining)*
    #[token] rest_of_file <- empty_lines (blank* !.)?

    blank <- [' ' '\t' '\x0c'] / comment / joining
    joining <- '\\' newline &.
    comment <- '#' [^ '\r' '\n']*
    newline <- '\n' / '\r' '\n'?

    // Inside brackets a line break is a blank.
    #[skip(['\r' '\n'] / blank)] round<p> <- '(' p ')'
    #[skip(['\r' '\n'] / blank)] square<p> <- '[' p ']'
    #[skip(['\r' '\n'] / blank)] curly<p> <- '{' p '}'

    list<item> <- item (',' item)*
    items<item> <- item (',' item)* ','?
    several<item> <- {| item ',' items<item>? |}

    // Simple statements

    simple: Statement<'i> <- {@ simple_kind @} -> Statement::new
    simple_kind: Kind<'i>
        <- "return" expressions? -> Kind::Return
         / "pass" -> { Kind::Pass }
         / "break" -> { Kind::Break }
         / "continue" -> { Kind::Continue }
         / "raise" (expression ("from" expression)?)? -> Kind::Raise
         / "assert" (expression (',' expression)?) -> Kind::Assert
         / "del" {| items<bit_or ->? build::deleted> |} -> Kind::Delete
         / "global" {| list<name> |} -> Kind::Global
         / "nonlocal" {| list<name> |} -> Kind::Nonlocal
         / "import" {| list<alias<path>> |} -> Kind::Import
         / "from" (origin "import" imported) -> |(level, path), names| { Kind::ImportFrom { level, path, names } }
         / ({| (assigned '=')+ |} assigned) ->? build::assignment
         / (assigned augmented assigned) ->? build::augmented
         / (assigned ':' expression ('=' assigned)?) ->? build::annotated
         / assigned -> Kind::Expression

    assigned: Expr<'i> <- yield_expression / expressions
    #[token] #[label("an operator")]
    augmented
        <- ("**" -> { Power } / product / sum / shift / '&' -> { BitAnd } / '^' -> { BitXor } / '|' -> { BitOr }) '='

    origin: (usize, Vec<Name<'i>>) <- {| { '.' }+ |} ->> Iterator::count {| path_names? |} / "" -> { 0 } path
    imported: Vec<Alias<'i>>
        <- '*' -> { Vec::new() } / round<{| items<alias<{| name |}>> |}> / {| list<alias<{| name |}>> |}
    alias<source>: Alias<'i> <- {@ source ("as" name)? @} -> |span, path, rename| { Alias { span, path, rename } }
    path: Vec<Name<'i>> <- {| path_names |}
    path_names <- name ('.' name)*

    // Compound statements

    compound: Statement<'i> <- {@ compound_kind @} -> Statement::new
    compound_kind: Kind<'i>
        <- "if" ({| named block (next_line "elif" named block)* |} else_block) -> Kind::If
         / "while" (named block else_block) -> Kind::While
         / (is_async "for" targets "in" expressions block else_block) -> build::for_loop
         / (is_async "with" with_items block) -> Kind::With
         / "try" (block handlers finally_block) ->? build::try_statement
         / ({| ('@' named next_line)* |} definition) -> build::decorated
         / soft<"match"> (subject ':' cases) -> Kind::Match

    is_async: bool <- "async" -> { true } / "" -> { false }
    // A bad clause fails its statement, so that recovery finds the real mistake.
    else_block: Option<Block<'i>>
        <- !(next_line ("elif" / "else" / "except")) "" -> { None } / next_line "else" block -> Some
    finally_block <- !(next_line "finally") "" -> { None } / next_line "finally" block -> Some

    with_items: Vec<WithItem<'i>> <- round<{| items<with_item> |}> &':' / {| list<with_item> |}
    with_item: WithItem<'i> <- (expression ("as" target)?) -> |context, target| { WithItem { context, target } }

    handlers: (Vec<Handler<'i>>, Option<Block<'i>>)
        <- {| handler+ |} else_block / &(next_line "finally") "" -> { Vec::new() } "" -> { None }
    handler: Handler<'i> <- next_line {@ except @} -> build::handler
    except <- "except" ({ '*' }? expression ("as" name)?)? block

    definition: Kind<'i>
        <- (is_async "def" name round<parameters<annotation>> ("->" expression)? block) -> build::function
         / "class" (name arguments? block) ->? build::class

    parameters<annotation>: Vec<Parameter<'i>> <- {| items<parameter<annotation>>? |} ->? build::parameters
    parameter<annotation>: Parameter<'i>
        <- {@ stars name annotation? ('=' expression)? @} -> build::parameter
         / {@ '/' -> { ParameterKind::Slash } / '*' -> { ParameterKind::Star } @} -> build::separator
    stars <- "**" -> { ParameterKind::Keywords } / '*' -> { ParameterKind::Rest } / "" -> { ParameterKind::Plain }
    annotation <- ':' (starred / expression)
    no_annotation <- !"" expression

    // Patterns

    subject: Expr<'i> <- !(starred ':') tuple<element>
    cases: Vec<Case<'i>> <- indented {| case (next_line case)* |}
    #[recover({@ bad_clause @} -> build::bad_case)]
    case: Case<'i>
        <- soft<"case"> (patterns ("if" named)? block) -> |pattern, guard, body| { Case { pattern, guard, body } }

    patterns: Pattern<'i> <- {@ several<subpattern> -> PatternKind::Sequence @} -> Pattern::new / pattern
    subpattern: Pattern<'i> <- {@ '*' name -> PatternKind::Star @} -> Pattern::new / pattern
    pattern: Pattern<'i> <- {@ alternatives "as" name @} ->? build::bound / alternatives
    alternatives: Pattern<'i> <- {@ {| closed ('|' closed)+ |} -> PatternKind::Or @} -> Pattern::new / closed
    closed: Pattern<'i> <- {@ closed_kind @} -> Pattern::new
    closed_kind: PatternKind<'i>
        <- constant -> PatternKind::Value
         / (path round<{| items<class_item>? |}>) ->? build::class_pattern
         / &(name '.') path -> PatternKind::Path
         / name -> PatternKind::Capture
         / round<patterns?> -> build::grouped
         / square<{| items<subpattern>? |}> -> PatternKind::Sequence
         / curly<{| (key ':' pattern (',' / &'}'))* |} ("**" !soft<'_'> name ','?)?> -> PatternKind::Mapping
    class_item: (Option<Name<'i>>, Pattern<'i>) <- (name '=')? pattern
    key: PatternKind<'i> <- constant -> PatternKind::Value / &(name '.') path -> PatternKind::Path
    constant: Expr<'i>
        <- {@ { '-' }? numeral (sum numeral)? @} ->? build::signed_number
         / &(string / "None" / "True" / "False") {@ leaf @} -> Expr::new
    numeral: Expr<'i> <- {@ number -> ExprKind::Number @} -> Expr::new

    // Expressions, from the loosest operator to the tightest

    named: Expr<'i>
        <- #[nonassoc]           {@ named ":=" named @} ->? build::walrus
         / #[prefix(expression)] {@ "lambda" parameters<no_annotation> ':' named @} -> build::lambda
         / #[right]              {@ named "if" disjunction "else" named @} -> build::conditional
         / #[left(disjunction)]  {@ named "or" -> { Or } named @} ->? build::binary
         / #[left]               {@ named "and" -> { And } named @} ->? build::binary
         / #[prefix]             {@ "not" -> { Unary::Not } named @} ->? build::unary
         / #[nonassoc]           {@ named {| (comparison named)+ |} @} ->? build::comparison
         / #[left(bit_or)]       {@ named '|' -> { BitOr } named @} ->? build::binary
         / #[left]               {@ named '^' -> { BitXor } named @} ->? build::binary
         / #[left]               {@ named '&' -> { BitAnd } named @} ->? build::binary
         / #[left]               {@ named shift named @} ->? build::binary
         / #[left]               {@ named sum named @} ->? build::binary
         / #[left]               {@ named product named @} ->? build::binary
         / #[prefix]             {@ sign named @} ->? build::unary
         / #[right]              {@ named "**" -> { Power } named @} ->? build::binary
         / #[prefix]             {@ "await" -> { Unary::Await } named @} ->? build::unary
         / #[postfix]            {@ named '.' name @} -> build::attribute
         /                       {@ named arguments @} -> build::call
         /                       {@ named square<tuple<index>> @} -> build::subscript
         / atom

    comparison: Comparison
        <- "==" -> { Comparison::Equal } / "!=" -> { Comparison::NotEqual }
         / "<=" -> { Comparison::LessOrEqual } / '<' -> { Comparison::Less }
         / ">=" -> { Comparison::GreaterOrEqual } / '>' -> { Comparison::Greater }
         / "in" -> { Comparison::In } / "not" "in" -> { Comparison::NotIn }
         / "is" ("not" -> { Comparison::IsNot } / "" -> { Comparison::Is })
    shift <- "<<" -> { ShiftLeft } / ">>" -> { ShiftRight }
    sum <- '+' -> { Add } / '-' -> { Subtract }
    product
        <- '*' -> { Multiply } / '@' -> { MatrixMultiply }
         / "//" -> { FloorDivide } / '/' -> { Divide } / '%' -> { Modulo }
    sign <- '-' -> { Unary::Minus } / '+' -> { Unary::Plus } / '~' -> { Unary::Invert }

    atom: Expr<'i> <- {@ leaf @} -> Expr::new / round<named> / round<yield_expression> / {@ display @} -> Expr::new
    leaf: ExprKind<'i>
        <- {| string+ |} ->? build::strings
         / name -> ExprKind::Name
         / number -> ExprKind::Number
         / "None" -> { ExprKind::None }
         / "True" -> { ExprKind::Boolean(true) }
         / "False" -> { ExprKind::Boolean(false) }
         / "..." -> { ExprKind::Ellipsis }

    display: ExprKind<'i>
        <- round<comprehension> -> ExprKind::Generator
         / round<several<element> / "" -> { Vec::new() }> -> ExprKind::Tuple
         / square<comprehension> -> ExprKind::ListComprehension
         / square<{| items<element>? |}> -> ExprKind::List
         / curly<pair clauses> -> |(key, value), clauses| { ExprKind::DictComprehension(Box::new([key, value]), clauses) }
         / curly<{| items<entry>? |}> -> ExprKind::Dict
         / curly<comprehension> -> ExprKind::SetComprehension
         / curly<{| items<element> |}> -> ExprKind::Set
    comprehension <- named -> Box::new clauses
    entry: Entry<'i> <- "**" bit_or -> Entry::Unpacked / pair -> |(key, value)| { Entry::Pair(key, value) }
    pair: (Expr<'i>, Expr<'i>) <- named ':' expression
    clauses: Vec<Clause<'i>> <- {| clause+ |}
    clause: Clause<'i>
        <- (is_async "for" targets "in" disjunction {| ("if" disjunction)* |})
            -> |is_async, target, source, conditions| { Clause { is_async, target, source, conditions } }

    element: Expr<'i> <- starred / named
    starred: Expr<'i> <- {@ '*' bit_or @} -> build::starred
    expressions: Expr<'i> <- tuple<star_expression>
    star_expression: Expr<'i> <- starred / expression
    targets: Expr<'i> <- tuple<target>
    target: Expr<'i> <- (starred / bit_or) ->? build::target
    tuple<item>: Expr<'i> <- {@ several<item> -> ExprKind::Tuple @} -> Expr::new / item

    yield_expression: Expr<'i> <- {@ "yield" yielded @} -> Expr::new
    yielded <- "from" expression -> Box::new -> ExprKind::YieldFrom / (expressions -> Box::new)? -> ExprKind::Yield

    arguments: Vec<Argument<'i>> <- round<{| items<argument>? |}> ->? build::arguments
    argument: Argument<'i>
        <- (name '=' expression) -> Argument::Keyword
         / {@ comprehension -> ExprKind::Generator @} -> Expr::new -> Argument::Generator !','
         / named -> Argument::Positional
         / "**" expression -> Argument::Keywords
         / '*' expression -> Argument::Unpacked

    index: Expr<'i>
        <- {@ named? ':' expression? (':' expression?)? -> Option::flatten @} -> build::slice
         / named
         / {@ '*' expression @} -> build::starred

    // Tokens

    #[token] #[label("a name")] name: Name<'i> <- !%keyword (%{XID_Start} / '_') %{XID_Continue}*
    #[token] soft<word> <- word !%{XID_Continue}

    #[token] #[label("a number")]
    number: &'i str
        <- "0x"i ('_'? %x)+ / "0o"i ('_'? [0-7])+ / "0b"i ('_'? [01])+
         / (digits '.' digits? / '.' digits) exponent? "j"i?
         / digits (exponent "j"i? / "j"i)
         / '0' ('_'? '0')* / digits
    digits <- %d ('_'? %d)*
    exponent <- "e"i [+-]? digits

    #[token] #[label("a string")]
    string: Literal<'i> <- &(%a^-2 ['"' '\'']) literal
    literal: Literal<'i>
        <- "u"i? quoted<escape> -> Literal::Text
         / "r"i quoted<raw_escape> -> Literal::RawText
         / "b"i quoted<byte_escape> ->? build::ascii -> Literal::Bytes
         / ("rb"i / "br"i) quoted<raw_escape> ->? build::ascii -> Literal::RawBytes
         / "f"i formatted<escape> -> Literal::Formatted
         / ("rf"i / "fr"i) formatted<raw_escape> -> Literal::RawFormatted

    quoted<escaped>: &'i str
        <- within<"\"\"\"", [^ '\\'], escaped> / within<"'''", [^ '\\'], escaped>
         / within<'"', [^ '\\' '\r' '\n'], escaped> / within<'\'', [^ '\\' '\r' '\n'], escaped>
    within<quote, plain, escaped> <- quote { (!quote plain / escaped)* } quote^"this string is never closed"

    raw_escape <- '\\' (newline / .)
    byte_escape <- "\\x" (%x^2)^"`\\x` needs two hexadecimal digits" / raw_escape
    escape
        <- "\\u" (%x^4)^"`\\u` needs four hexadecimal digits"
         / "\\U" ("00" ('0' %x / "10") %x^4)^"`\\U` needs eight hexadecimal digits, up to 0010FFFF"
         / "\\N" ('{' [%w ' ' '-']+ '}')^"`\\N` needs the name of a character in braces"
         / byte_escape

    // A formatted string ends where a plain one would, so its fields cannot hold its own quote.
    formatted<escaped>: Vec<Part<'i>>
        <- { parts<"\"\"\"", escaped> / parts<"'''", escaped>
           / !("\"\"\"" / "'''") (parts<'"', escaped> / parts<'\'', escaped>) }
            ->? |text, parts| { Python.plain_string().is_match(text).then_some(parts).ok_or("this string ends too soon") }
    #[token] pub(self) plain_string: () <- quoted<raw_escape>
    parts<quote, escaped>
        <- quote {| part<!quote [^ '{' '}' '\\'] / "{{" / "}}" / '\\' &['{' '}'] / escaped>* |} quote
    part<text> <- text+ -> Part::Text / field -> Part::Field

    #[skip(['\r' '\n'] / blank)]
    field: Box<Field<'i>> <- '{' !"lambda" ({ {@ assigned clauses? @} } { '=' }? field_end) ->? build::field
    #[token]
    field_end: (Option<&'i str>, Vec<Part<'i>>) <- ('!' { [ars] })? {| (':' part<[^ '{' '}']>*)? |} '}'

    // What is passed over after a mistake: the rest of the statement, as far as its indentation shows.
    // The blocks and later clauses in it are still read, for their own mistakes.

    bad_statement <- ('@' junk* next_line)* bad_clause (next_line &clause_word later_clause blank*)*
    bad_clause <- (block_word junk* body)? (':' body / unfinished / junk / continuation)*
    body <- blank* (&(indented soft<"case">) cases -> 0 / (indented lines) -> 0)
    #[skip] #[recover(bad_clause)] later_clause <- ("elif" named / "else" / "finally") -> 0 block -> 0 / except -> 0
    #[skip] clause_word <- "elif" / "else" / "except" / "finally"
    #[skip] block_word <- clause_word / "if" / "while" / "for" / "with" / "try" / "def" / "class" / "async"

    // This never matches: it is here so that recovery can read such lines as a block.
    #[token] #[label("")] overindented <- ({:indent: deeper :} stray_lines) -> 0
    #[recover(bad_statement (further_line -> 0 blank*)*)]
    #[label("the indentation of an open block")] stray_lines <- !""

    junk
        <- sound / %{XID_Continue}+
         / ['(' '[' '{'] next_in_block? (unfinished / ![')' ']' '}'] junk / continuation)* [')' ']' '}']?
         / unchecked<"\"\"\"", .> / unchecked<"'''", .> / unchecked<'"', inline> / unchecked<'\'', inline>
         / blank / !(':' blank* indented) inline
    // A syntax tree keeps the nodes of these. The look ahead makes sure that no label is raised in them, and since it
    // has a `=>`, that no `->?` refuses.
    #[skip] sound <- checked<entry> / checked<argument>
    checked<p> <- &(p => |_, _| { true } ([',' ';' ')' ']' '}'] / ':' !'=' / newline)) p -> 0
    unchecked<quote, plain> <- quote (raw_escape / !quote plain)* quote?
    inline <- [^ '\r' '\n']
    continuation <- newline empty_lines (=indent &[' ' '\t'] / [' ' '\t']* &[')' ']' '}'])
    // A line that ends with a comma or an operator goes on, even if the mistake has closed its brackets too soon.
    unfinished <- [',' '+' '-' '*' '/' '%' '|' '&'] next_in_block
    next_in_block <- blank* newline empty_lines =indent !(name blank* '=')
}
