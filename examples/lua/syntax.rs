//! The syntax of Lua 5.4, after sections 3.1, 3.4.8 and 9 of its reference manual.

use super::literal;
use super::tree::{Attribute, Binary::*, Block, Expr, Field, Function, Loop, Name, Statement, Suffix, Unary};
use std::{borrow::Cow, rc::Rc};

pegsmith::grammar! {
    #[input([u8])]
    #[skip(blank)]
    #[word(letter)]
    pub struct Lua;

    #[token] pub chunk: Block<'i> <- b"\xef\xbb\xbf"? ('#' [^ '\n']*)? blank* statements blank*
    #[skip] statements <- {| (&. statement^no_statement)* |}
    blank <- %s / "--" (&long_open (long_string -> 0)^unclosed_comment / [^ '\r' '\n']*)

    // Statements

    block: Block<'i> <- {| (!block_end statement^no_statement)* |}
    block_end <- "end" / "elseif" / "else" / "until" / !.

    statement: Statement<'i>
        <- "local" local
         / "if" ({| branch ("elseif" branch)* |} ("else" block)? end) -> Statement::If
         / "return" {| expressions? |} -> Statement::Return ';'? (&block_end)^after_return
         / "function" ({:path: path :} (colon {:method: needed_name :})? {:function: function :})
             -> { Statement::Function { path, method, function } }
         / "for" (loop_head -> Box::new loop_body) -> Statement::For
         / "while" (needed loop_body) -> Statement::While
         / "repeat" (block "until"^no_until needed) -> Statement::Repeat
         / "do" block -> Statement::Do end
         / "break" -> { Statement::Break }
         / "goto" needed_name -> Statement::Goto
         / "::" needed_name -> Statement::Label "::"^no_colons
         / ';' -> { Statement::Empty }
         / assignment_like => |_, left, values| { Statement::call_or_assignment(left, values) }

    assignment_like <- {| list<suffixed> |} (equals values)?
    local: Statement<'i>
        <- "function" (needed_name function) -> Statement::LocalFunction
         / ({| list<declared> |} {| (equals list<needed>)? |}) -> Statement::Local
    declared: (Name<'i>, Option<Attribute>) <- needed_name ('<' attribute^no_attribute alone<'>', [>=]>^no_angle)?
    #[token] attribute <- ("const" -> { Attribute::Const } / "close" -> { Attribute::Close }) !letter

    branch <- needed "then"^no_then block
    loop_head: Loop<'i>
        <- ({:name: name :} equals {:start: needed :} ','^no_comma {:limit: needed :} (',' {:step: needed :})?)
             -> { Loop::Numeric { name, start, limit, step } }
         / ({| list<needed_name> |} "in"^no_in values) -> Loop::Generic
    loop_body <- "do"^no_do block end
    end <- "end"^no_end

    path <- {| needed_name (dot needed_name)* |}
    // Recovery reads a refused statement again. Without the memo, each level of nesting would double the work.
    #[memo]
    function: Rc<Function<'i>>
        <- ('('^no_parameters {:parameters: {| parameter* |} :} {:dots: "..." :}? close {:body: block :} end)
             -> { Rc::new(Function { parameters, is_variadic: dots.is_some(), body }) }
    parameter <- name (',' !')' / &')')^no_parameter

    // Expressions, from the loosest operator to the tightest

    values: Vec<Expr<'i>> <- {| list<needed> |}
    expressions <- e (',' needed)*
    needed <- e^no_expression

    e: Expr<'i>
        <- #[left]   (e "or" -> { Or } e^no_expression) -> Expr::binary
         / #[left]   (e "and" -> { And } e^no_expression) -> Expr::binary
         / #[left]   (e relation e^no_expression) -> Expr::binary
         / #[left]   (e '|' -> { BitOr } e^no_expression) -> Expr::binary
         / #[left]   (e '~' -> { BitXor } e^no_expression) -> Expr::binary
         / #[left]   (e '&' -> { BitAnd } e^no_expression) -> Expr::binary
         / #[left]   (e ("<<" -> { ShiftLeft } / ">>" -> { ShiftRight }) e^no_expression) -> Expr::binary
         / #[right]  (e alone<"..", '.'> -> { Concat } e^no_expression) -> Expr::binary
         / #[left]   (e ('+' -> { Add } / '-' -> { Subtract }) e^no_expression) -> Expr::binary
         / #[left]   (e product e^no_expression) -> Expr::binary
         / #[prefix] (prefix e^no_expression -> Box::new) -> Expr::Unary
         / #[right]  (e '^' -> { Power } e^no_expression) -> Expr::binary
         / suffixed / string / table / number
         / "function" function -> Expr::Function
         / "nil" -> { Expr::Nil } / "true" -> { Expr::Boolean(true) } / "false" -> { Expr::Boolean(false) }
         / "..." -> { Expr::Varargs }
    relation
        <- "==" -> { Equal } / "~=" -> { NotEqual }
         / "<=" -> { LessOrEqual } / '<' -> { Less } / ">=" -> { GreaterOrEqual } / '>' -> { Greater }
    product <- '*' -> { Multiply } / "//" -> { FloorDivide } / '/' -> { Divide } / '%' -> { Modulo }
    prefix <- "not" -> { Unary::Not } / '-' -> { Unary::Negate } / '#' -> { Unary::Length } / '~' -> { Unary::BitNot }

    suffixed: Expr<'i> <- (primary {| suffix* |}) -> Expr::suffixed
    primary <- name -> Expr::Name / '(' needed -> Box::new -> Expr::Parenthesised close
    suffix: Suffix<'i>
        <- dot needed_name -> Suffix::Member
         / index -> Suffix::Index
         / (colon needed_name arguments^no_arguments) -> |method, given| { Suffix::Call(Some(method), given) }
         / arguments -> |given| { Suffix::Call(None, given) }
    index <- alone<'[', ['[' '=']> needed ']'^no_bracket
    arguments: Vec<Expr<'i>> <- {| '(' expressions? close / string / table |}
    close <- ')'^no_parenthesis

    #[skip]
    table: Expr<'i> <- '{' {| (!fields_end field^no_field ([,;] / &'}')^no_separator)* |} -> Expr::Table '}'^no_brace
    fields_end <- '}' / boundary / !.
    field: Field<'i>
        <- (index equals^no_equals needed) -> Field::Keyed
         / (name equals needed) -> Field::Named
         / e -> Field::Positional

    list<item> <- item (',' item)*

    // Tokens

    #[token] alone<sign, next> <- sign !next
    equals <- alone<'=', '='>
    colon <- alone<':', ':'>
    dot <- alone<'.', '.'>

    #[token] name: Name<'i> <- !%keyword [%a '_'] letter*
    needed_name <- name^no_name
    letter <- [%w '_']
    // A keyword that no expression holds.
    #[skip] boundary <- !("function" / "not" / "nil" / "true" / "false" / "and" / "or") %keyword

    #[token] number <- &('.'? %d) (numeral ![%w '_' '.'])^bad_numeral
    numeral: Expr<'i>
        <- "0x"i &('.'? %x) ({ %x* } ('.' { %x* })? ("p"i { [+-]? %d+ })?) -> literal::hexadecimal
         / ((%d+ ('.' %d*)? / '.' %d+) ("e"i [+-]? %d+)?) -> literal::decimal

    #[token]
    string: Expr<'i> <- (quoted<'"'> / quoted<'\''> / &long_open long_string^unclosed_string) -> Expr::String
    quoted<quote> <- quote {~ (!quote [^ '\\' '\r' '\n'] / &'\\' escape^bad_escape)* ~} quote^no_quote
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

    // Mistakes: what each is called, and what is passed over before the parse goes on

    #[label("expected a statement, such as a call or an assignment")]
    no_statement <- (assignment_like / rest_of_line) -> { Statement::Invalid }
    #[label("expected an expression")] no_expression <- "" -> { Expr::Invalid }
    #[label("expected a name")] no_name <- { "" }
    #[label("expected arguments")] no_arguments <- "" -> { Vec::new() }
    #[label("expected `const` or `close`")] #[token] no_attribute <- letter* -> { Attribute::Const }
    #[label("`return` must be the last statement of its block")] after_return <- ""
    #[label("expected `then`")] no_then <- skip_to<"then" !letter>
    #[label("expected `do`")] no_do <- skip_to<"do" !letter>
    #[label("expected `=` or `in`")] no_in <- skip_to<"in" !letter>
    #[label("expected `end`")] no_end <- ""
    #[label("expected `until`")] no_until <- ""
    #[label("expected `(`")] no_parameters <- skip_to<'('>
    #[label("expected `)`, or a comma and a parameter")] no_parameter <- ','?
    #[label("expected `)`")] no_parenthesis <- skip_to<')'>
    #[label("expected `]`")] no_bracket <- skip_to<']'>
    #[label("expected `}`")] no_brace <- ""
    #[label("expected `>`")] no_angle <- skip_to<'>'>
    #[label("expected `::`")] no_colons <- skip_to<"::">
    #[label("expected `,`")] no_comma <- ""
    #[label("expected `,` or `}`")] no_separator <- skip_to<[,;] / &'}'>
    #[label("expected a field or `}`")] no_field <- . -> { Field::Positional(Expr::Invalid) }
    #[label("expected `=`")] no_equals <- ""
    #[label("malformed number")] bad_numeral <- [%w '_' '.']+ -> { Expr::Invalid }
    #[label("invalid escape sequence")] bad_escape <- { '\\' }
    #[label("the line ends inside a string")] no_quote <- ""
    #[label("this long string is never closed")] unclosed_string: Cow<'i, [u8]> <- .+
    #[label("this long comment is never closed")] unclosed_comment <- .+

    #[token] skip_to<goal> <- (!goal junk)* goal?
    #[token] rest_of_line <- (junk / letter+ / .) junk*
    // A piece of the same line, short of a keyword that gives a statement its shape.
    junk <- !boundary !alone<"function", letter> !"--" (letter+ / (string / table) -> 0 / [^ '\r' '\n'])
}
