//! The syntax of Lua 5.4, after sections 3.1, 3.4.8 and 9 of its reference manual.

use super::literal;
use super::tree::{Attribute, Binary::*, Block, Expr, Field, Function, Loop, Name, Statement, Suffix, Unary};
use std::{borrow::Cow, rc::Rc};

pegsmith::grammar! {
    #[input([u8])]
    pub struct Lua;

    pub chunk: Block<'i> <- b"\xef\xbb\xbf"? ('#' [^ '\n']*)? __ {| (&. statement^no_statement)* |}

    // Statements

    block: Block<'i> <- {| (!block_end statement^no_statement)* |}
    block_end <- ("end" / "elseif" / "else" / "until") !letter / !.

    statement: Statement<'i>
        <- word<"local"> local
         / word<"if"> ({| branch (word<"elseif"> branch)* |} (word<"else"> block)? end) -> Statement::If
         / word<"return"> {| expressions? |} -> Statement::Return sign<';'>? (&block_end)^after_return
         / word<"function"> ({:path: path :} (colon {:method: needed_name :})? {:function: function :})
             -> { Statement::Function { path, method, function } }
         / word<"for"> (loop_head -> Box::new loop_body) -> Statement::For
         / word<"while"> (needed loop_body) -> Statement::While
         / word<"repeat"> (block word<"until">^no_until needed) -> Statement::Repeat
         / word<"do"> block -> Statement::Do end
         / word<"break"> -> { Statement::Break }
         / word<"goto"> needed_name -> Statement::Goto
         / sign<"::"> needed_name -> Statement::Label sign<"::">^no_colons
         / sign<';'> -> { Statement::Empty }
         / assignment_like => |_, left, values| { Statement::call_or_assignment(left, values) }

    assignment_like <- {| list<suffixed> |} (equals values)?
    local: Statement<'i>
        <- word<"function"> (needed_name function) -> Statement::LocalFunction
         / ({| list<declared> |} {| (equals list<needed>)? |}) -> Statement::Local
    declared: (Name<'i>, Option<Attribute>) <- needed_name attribute?
    attribute <- sign<'<'> attribute_name^no_attribute sign<'>' ![>=]>^no_angle
    attribute_name <- word<"const"> -> { Attribute::Const } / word<"close"> -> { Attribute::Close }

    branch <- needed word<"then">^no_then block
    loop_head: Loop<'i>
        <- ({:name: name :} equals {:start: needed :} sign<','>^no_comma {:limit: needed :}
            (sign<','> {:step: needed :})?) -> { Loop::Numeric { name, start, limit, step } }
         / ({| list<needed_name> |} word<"in">^no_in values) -> Loop::Generic
    loop_body <- word<"do">^no_do block end
    end <- word<"end">^no_end

    path <- {| needed_name (dot needed_name)* |}
    // Recovery reads a refused statement again. Without the memo, each level of nesting would double the work.
    #[memo]
    function: Rc<Function<'i>>
        <- (sign<'('>^no_parameters {:parameters: {| parameter* |} :} {:dots: sign<"..."> :}? close
            {:body: block :} end) -> { Rc::new(Function { parameters, is_variadic: dots.is_some(), body }) }
    parameter <- name (sign<','> !')' / &')')^no_parameter

    // Expressions, from the loosest operator to the tightest

    values: Vec<Expr<'i>> <- {| list<needed> |}
    expressions <- expression (sign<','> needed)*
    needed <- expression^no_expression

    expression: Expr<'i> <- left<conjunction, word<"or"> -> { Or }>
    conjunction: Expr<'i> <- left<comparison, word<"and"> -> { And }>
    comparison: Expr<'i> <- left<bit_or, relation __>
    relation
        <- "==" -> { Equal } / "~=" -> { NotEqual }
         / "<=" -> { LessOrEqual } / '<' -> { Less } / ">=" -> { GreaterOrEqual } / '>' -> { Greater }
    bit_or: Expr<'i> <- left<bit_xor, sign<'|'> -> { BitOr }>
    bit_xor: Expr<'i> <- left<bit_and, sign<'~' !'='> -> { BitXor }>
    bit_and: Expr<'i> <- left<shift, sign<'&'> -> { BitAnd }>
    shift: Expr<'i> <- left<concat, sign<"<<" -> { ShiftLeft } / ">>" -> { ShiftRight }>>
    concat: Expr<'i> <- sum then<sign<".." !'.'> -> { Concat }, concat>?
    sum: Expr<'i> <- left<product, sign<'+' -> { Add } / '-' -> { Subtract }>>
    product: Expr<'i>
        <- left<unary, sign<'*' -> { Multiply } / "//" -> { FloorDivide } / '/' -> { Divide } / '%' -> { Modulo }>>
    unary: Expr<'i>
        <- (prefix unary^no_expression -> Box::new) -> Expr::Unary
         / atom then<sign<'^'> -> { Power }, unary>?
    prefix
        <- word<"not"> -> { Unary::Not }
         / sign<'-' -> { Unary::Negate } / '#' -> { Unary::Length } / '~' -> { Unary::BitNot }>

    left<operand, operator> <- operand then<operator, operand>*
    then<operator, operand> <- (operator operand^no_expression) >> Expr::binary

    atom: Expr<'i>
        <- suffixed / string / table
         / &('.'? %d) sign<(numeral ![%w '_' '.'])^bad_numeral>
         / word<"function"> function -> Expr::Function
         / word<"nil"> -> { Expr::Nil }
         / word<"true"> -> { Expr::Boolean(true) }
         / word<"false"> -> { Expr::Boolean(false) }
         / sign<"..."> -> { Expr::Varargs }

    suffixed: Expr<'i> <- (primary {| suffix* |}) -> Expr::suffixed
    primary <- name -> Expr::Name / sign<'('> needed -> Box::new -> Expr::Parenthesised close
    suffix: Suffix<'i>
        <- dot needed_name -> Suffix::Member
         / index -> Suffix::Index
         / (colon needed_name arguments^no_arguments) -> |method, given| { Suffix::Call(Some(method), given) }
         / arguments -> |given| { Suffix::Call(None, given) }
    index <- sign<'[' !['[' '=']> needed sign<']'>^no_bracket
    arguments: Vec<Expr<'i>> <- {| sign<'('> expressions? close / string / table |}
    close <- sign<')'>^no_parenthesis

    table: Expr<'i> <- sign<'{'> {| fields |} -> Expr::Table sign<'}'>^no_brace
    fields <- (!fields_end field^no_field (sign<[,;]> / &'}')^no_separator)*
    fields_end <- '}' / !"function" boundary / !.
    field: Field<'i>
        <- (index equals^no_equals needed) -> Field::Keyed
         / (name equals needed) -> Field::Named
         / expression -> Field::Positional

    // Tokens. Each takes the blanks and comments after it.

    list<item> <- item (sign<','> item)*
    sign<text> <- text __
    word<text> <- text !letter __
    equals <- sign<'=' !'='>
    colon <- sign<':' !':'>
    dot <- sign<'.' !'.'>

    name: Name<'i> <- !keyword { [%a '_'] letter* } __
    needed_name <- name^no_name
    letter <- [%w '_']
    keyword <- boundary / ("and" / "false" / "nil" / "not" / "or" / "true") !letter
    boundary
        <- ("break" / "do" / "elseif" / "else" / "end" / "for" / "function" / "goto" / "if" / "in" / "local"
            / "repeat" / "return" / "then" / "until" / "while") !letter

    numeral: Expr<'i>
        <- "0x"i &('.'? %x) ({ %x* } ('.' { %x* })? ("p"i { [+-]? %d+ })?) -> literal::hexadecimal
         / ((%d+ ('.' %d*)? / '.' %d+) ("e"i [+-]? %d+)?) -> literal::decimal

    string: Expr<'i> <- sign<quoted<'"'> / quoted<'\''> / &long_open long_string^unclosed_string> -> Expr::String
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

    __ <- %s* ("--" (&long_open (long_string -> 0)^unclosed_comment / [^ '\r' '\n']*) %s*)*

    // Mistakes: what each is called, and what is passed over before the parse goes on

    #[label("expected a statement, such as a call or an assignment")]
    no_statement <- (assignment_like / (junk / letter+ / .) junk* __) -> { Statement::Invalid }
    #[label("expected an expression")] no_expression <- "" -> { Expr::Invalid }
    #[label("expected a name")] no_name <- { "" }
    #[label("expected arguments")] no_arguments <- "" -> { Vec::new() }
    #[label("expected `const` or `close`")] no_attribute <- sign<letter*> -> { Attribute::Const }
    #[label("`return` must be the last statement of its block")] after_return <- ""
    #[label("expected `then`")] no_then <- skip_to<word<"then">>
    #[label("expected `do`")] no_do <- skip_to<word<"do">>
    #[label("expected `=` or `in`")] no_in <- skip_to<word<"in">>
    #[label("expected `end`")] no_end <- ""
    #[label("expected `until`")] no_until <- ""
    #[label("expected `(`")] no_parameters <- skip_to<'('>
    #[label("expected `)`, or a comma and a parameter")] no_parameter <- sign<','>?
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

    skip_to<goal> <- (!goal junk)* goal? __
    // A piece of the same line, short of a keyword that gives a statement its shape.
    junk <- !boundary !"--" (letter+ / (string / table) -> 0 / [^ '\r' '\n'])
}
