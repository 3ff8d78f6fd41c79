//! The syntax of Lua 5.4, after sections 3.1, 3.4.8 and 9 of its reference manual.

use super::literal;
use super::tree::{Attribute, Binary::*, Block, Expr, Field, Function, Loop, Name, Statement, Suffix, Unary};
use std::borrow::Cow;

pegsmith::grammar! {
    #[tree]
    #[input([u8])]
    #[skip(blank)]
    #[word(letter)]
    pub struct Lua;

    #[token] pub chunk: Block<'i> <- b"\xef\xbb\xbf"? ('#' [^ '\n']*)? blank* statements blank*
    #[skip] statements <- {| statement* |}
    blank <- %s / "--" (&long_open (long_string -> 0)^unclosed_comment / [^ '\r' '\n']*)
    #[label("this long comment is never closed")] unclosed_comment <- .+

    // Statements

    // The guard spares `parse_recovering` a look into the failure that ends each sound block.
    block: Block<'i> <- {| (!closer statement)* |}
    closer <- word<"end" / "elseif" / "else" / "until">
    end <- "end" / !. "end"^missing_end
    #[label("expected `end`")] missing_end <- ""

    // A token has its label only for a failure at its start, so this one hides no mistake inside.
    #[recover(bad_statement -> { Statement::Invalid })]
    #[token] #[label("a statement")] statement: Statement<'i> <- spaced<any_statement>
    any_statement
        <- "local" local ended
         / "if" ({| branch ("elseif" branch)* |} ("else" block)? end) -> Statement::If
         / "return" {| list<e>? |} -> Statement::Return ';'? &(closer / !.)
         / "function" ({:path: path :} (colon {:method: name :})? {:function: function :})
             -> { Statement::Function { path, method, function } }
         / "for" (loop_head -> Box::new loop_body) -> Statement::For
         / "while" (e loop_body) -> Statement::While
         / "repeat" (block "until" e) -> Statement::Repeat ended
         / "do" block -> Statement::Do end
         / "break" -> { Statement::Break }
         / "goto" name -> Statement::Goto
         / "::" name -> Statement::Label "::"
         / ';' -> { Statement::Empty }
         / ({| list<suffixed> |} (equals values)? ended) ->? Statement::call_or_assignment

    // Without this, `x = a + ?` would be a sound `x = a`, and then a mistake at `+`.
    ended <- !("and" / "or" / colon / [^ %a '_' '(' ';' ':'])

    local: Statement<'i>
        <- "function" (name function) -> Statement::LocalFunction
         / ({| list<declared> |} {| (equals list<e>)? |}) -> Statement::Local
    declared: (Name<'i>, Option<Attribute>) <- name ('<' attribute alone<'>', [>=]>)?
    #[token] #[label("`const` or `close`")]
    attribute <- word<"const" -> { Attribute::Const } / "close" -> { Attribute::Close }>

    #[recover(bad_head -> { Expr::Invalid } spaced<block>)]
    branch <- e "then" block
    loop_head: Loop<'i>
        <- ({:name: name :} equals {:start: e :} ',' {:limit: e :} (',' {:step: e :})?)
             -> { Loop::Numeric { name, start, limit, step } }
         / ({| list<name> |} "in" values) -> Loop::Generic
    loop_body <- "do" block end

    path <- {| name (dot name)* |}
    function: Box<Function<'i>>
        <- ('(' {:parameters: {| parameter* |} :} {:dots: "..." :}? ')' {:body: block :} end)
             -> { Box::new(Function { parameters, is_variadic: dots.is_some(), body }) }
    parameter <- name (',' !')' / &')')

    // Expressions, from the loosest operator to the tightest

    values: Vec<Expr<'i>> <- {| list<e> |}

    e: Expr<'i>
        <- #[left]   (e "or" -> { Or } e) -> Expr::binary
         / #[left]   (e "and" -> { And } e) -> Expr::binary
         / #[left]   (e relation e) -> Expr::binary
         / #[left]   (e '|' -> { BitOr } e) -> Expr::binary
         / #[left]   (e '~' -> { BitXor } e) -> Expr::binary
         / #[left]   (e '&' -> { BitAnd } e) -> Expr::binary
         / #[left]   (e ("<<" -> { ShiftLeft } / ">>" -> { ShiftRight }) e) -> Expr::binary
         / #[right]  (e alone<"..", '.'> -> { Concat } e) -> Expr::binary
         / #[left]   (e ('+' -> { Add } / '-' -> { Subtract }) e) -> Expr::binary
         / #[left]   (e product e) -> Expr::binary
         / #[prefix] (prefix e -> Box::new) -> Expr::Unary
         / #[right]  (e '^' -> { Power } e) -> Expr::binary
         / operand
    #[token] #[label("an expression")] operand <- spaced<any_operand>
    any_operand
        <- suffixed / string / table / number
         / "function" function -> Expr::Function
         / "nil" -> { Expr::Nil } / "true" -> { Expr::Boolean(true) } / "false" -> { Expr::Boolean(false) }
         / "..." -> { Expr::Varargs }
    relation
        <- "==" -> { Equal } / "~=" -> { NotEqual }
         / "<=" -> { LessOrEqual } / '<' -> { Less } / ">=" -> { GreaterOrEqual } / '>' -> { Greater }
    product <- '*' -> { Multiply } / "//" -> { FloorDivide } / '/' -> { Divide } / '%' -> { Modulo }
    #[label("")]
    prefix <- "not" -> { Unary::Not } / '-' -> { Unary::Negate } / '#' -> { Unary::Length } / '~' -> { Unary::BitNot }

    // A `(` that is left over must not be read again as the start of a statement.
    suffixed: Expr<'i> <- (primary {| suffix* |} !'(') -> Expr::suffixed
    primary <- name -> Expr::Name / '(' e -> Box::new -> Expr::Parenthesised ')'
    suffix: Suffix<'i>
        <- dot name -> Suffix::Member
         / index -> Suffix::Index
         / (colon name arguments) -> |method, given| { Suffix::Call(Some(method), given) }
         / arguments -> |given| { Suffix::Call(None, given) }
    index <- alone<'[', ['[' '=']> e ']'
    arguments: Vec<Expr<'i>> <- {| '(' list<e>? ')' / string / table |}

    table: Expr<'i> <- '{' {| (!'}' field)* |} -> Expr::Table '}'
    #[recover(bad_field -> { Field::Positional(Expr::Invalid) })]
    field: Field<'i>
        <- ((index equals e) -> Field::Keyed / (name equals e) -> Field::Named / e -> Field::Positional) field_end
    field_end <- [,;] / &'}'

    list<item> <- item (',' item)*
    #[skip] spaced<p> <- p

    // Tokens

    #[token] alone<sign, next> <- sign !next
    #[token] word<p> <- p !letter
    equals <- alone<'=', '='>
    colon <- alone<':', ':'>
    dot <- alone<'.', '.'>

    #[token] #[label("a name")] name: Name<'i> <- !%keyword [%a '_'] letter*
    letter <- [%w '_']

    #[token] #[label("a number")]
    number <- &('.'? %d) (numeral ![%w '_' '.'])^"malformed number"
    numeral: Expr<'i>
        <- "0x"i &('.'? %x) ({ %x* } ('.' { %x* })? ("p"i { [+-]? %d+ })?) -> literal::hexadecimal
         / ((%d+ ('.' %d*)? / '.' %d+) ("e"i [+-]? %d+)?) -> literal::decimal

    #[token] #[label("a string")]
    string: Expr<'i>
        <- (quoted<'"'> / quoted<'\''> / &long_open long_string^"this long string is never closed") -> Expr::String
    quoted<quote> <- quote {~ (!quote [^ '\\' '\r' '\n'] / &'\\' escape^"invalid escape sequence")* ~}
        quote^"the line ends inside a string"
    escape
        <- ('\\' { [abfnrtv] }) -> literal::control
         / ('\\' { ['\\' '"' '\''] }) -> 1
         / ('\\' newline) -> "\n"
         / ("\\z" %s*) -> ""
         / ("\\x" { %x^2 }) => |_, digits| { literal::byte(digits, 16) }
         / ('\\' { %d %d^-2 }) => |_, digits| { literal::byte(digits, 10) }
         / ("\\u{" { %x+ } '}') => |_, digits| { literal::utf8(digits) }

    long_string: Cow<'i, [u8]> <- long_open newline? {~ (("\r\n" / "\n\r" / '\r') -> "\n" / !long_close .)* ~} long_close
    long_open <- '[' {:level: '='* :} '['
    long_close <- ']' =level ']'
    newline <- "\r\n" / "\n\r" / ['\r' '\n']

    // What is passed over after a mistake: the rest of the line, and of any bracket or block that opens on it.
    // Such a block is still read, for its own mistakes and its `end`.

    bad_statement <- word<"if" / "while" / "for"> bad_head rest_of_block / (junk / letter+) (junk / continuation)*
    bad_head <- (!opener junk / continuation)* opener? blank*
    bad_field <- (![',' ';' '}'] junk / inner_newline)* field_end
    #[skip] rest_of_block <- (block ("elseif" branch / "else" block)* ("end" / "until")?) -> 0

    junk
        <- (opener / word<"function"> (!')' piece)* ')'?) blank* rest_of_block
         / sound
         / ['(' '{'] (![')' '}'] !opener junk / inner_newline)* [')' '}']?
         / piece
    // A syntax tree keeps the nodes of this. The look ahead makes sure that no label is raised in it.
    #[skip] sound <- &(e ([',' ';' ')' '}'] / equals / !word<"and" / "or"> letter)) e -> 0
    piece
        <- long_open (!long_close .)* long_close? / unchecked<'"'> / unchecked<'\''>
         / (word<"and" / "or"> / [',' '.' ':']) blank* / !newline !closer (blank / letter+ / .)
    unchecked<quote> <- quote ('\\' (newline / .) / !quote [^ '\r' '\n'])* quote?

    continuation <- newline blank* &(word<"and" / "or"> / ['.' ':' '+' '(' '{'])
    inner_newline <- newline blank* !word<"local" / "if" / "for" / "while" / "return" / "function" blank+ letter+>
    opener <- word<"then" / "do">
}
