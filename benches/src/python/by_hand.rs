//! The twin of the Python example, with a blank rule after each token and a rule for each level. It does not recover.

use super::tree::{Alias, Argument, Binary::*, Block, Case, Clause, Comparison, Entry, Expr, ExprKind, Field};
use super::tree::{Handler, Literal, Name, Parameter, ParameterKind, Part, Pattern, PatternKind};
use super::tree::{Statement, StatementKind as Kind, Unary, WithItem};
use super::{build, fold};

pegsmith::grammar! {
    pub struct Python;

    // Lines and blanks

    pub module: Block<'i> <- {:indent: "" :} empty_lines {| (aligned lines)? |} empty_lines __
    lines <- line (next_line line)*
    line <- compound / simple_line
    simple_line <- simple (';' __ simple)* (';' __)? &(newline / !.)
    block: Block<'i> <- ':' __ (indented {| lines |} / {| simple_line |})

    next_line <- newline empty_lines aligned
    indented <- newline empty_lines {:indent: =indent [' ' '\t']+ :}
    aligned <- =indent ![' ' '\t'] __
    empty_lines <- (__ newline)* ('\x0c' / joining)*

    // A line break is a blank only where the group `bracketed` is set, which ends with the capture around it.
    __ <- ([' ' '\t' '\x0c'] / '#' [^ '\r' '\n']* / joining / newline =bracketed)*
    between<open, p, close> <- {: open {:bracketed: "" :} __ p close :}
    round<p> <- between<'(', p, ')'> __
    square<p> <- between<'[', p, ']'> __
    curly<p> <- between<'{', p, '}'> __
    joining <- '\\' newline &.
    newline <- '\n' / '\r' '\n'?

    comma <- ',' __
    list<item> <- item (comma item)*
    items<item> <- list<item> comma?
    several<item> <- {| item comma items<item>? |}

    // Simple statements

    simple: Statement<'i> <- {@ simple_kind @} -> Statement::new
    simple_kind: Kind<'i>
        <- word<"return"> expressions? -> Kind::Return
         / word<"pass"> -> { Kind::Pass }
         / word<"break"> -> { Kind::Break }
         / word<"continue"> -> { Kind::Continue }
         / word<"raise"> (expression (word<"from"> expression)?)? -> Kind::Raise
         / word<"assert"> (expression (comma expression)?) -> Kind::Assert
         / word<"del"> {| items<bit_or ->? build::deleted> |} -> Kind::Delete
         / word<"global"> {| list<name> |} -> Kind::Global
         / word<"nonlocal"> {| list<name> |} -> Kind::Nonlocal
         / word<"import"> {| list<alias<path>> |} -> Kind::Import
         / word<"from"> (origin word<"import"> imported)
            -> |(level, path), names| { Kind::ImportFrom { level, path, names } }
         / ({| (assigned '=' __)+ |} assigned) ->? build::assignment
         / (assigned augmenting '=' __ assigned) ->? build::augmented
         / (assigned ':' __ expression ('=' __ assigned)?) ->? build::annotated
         / assigned -> Kind::Expression

    assigned: Expr<'i> <- yield_expression / expressions
    augmenting
        <- "**" -> { Power } / product_sign / sum_sign / shift_sign
         / '&' -> { BitAnd } / '^' -> { BitXor } / '|' -> { BitOr }

    origin: (usize, Vec<Name<'i>>) <- {| ({ '.' } __)+ |} ->> Iterator::count {| path_names? |} / "" -> { 0 } path
    imported: Vec<Alias<'i>>
        <- '*' __ -> { Vec::new() } / round<{| items<alias<{| name |}>> |}> / {| list<alias<{| name |}>> |}
    alias<source>: Alias<'i>
        <- {@ source (word<"as"> name)? @} -> |span, path, rename| { Alias { span, path, rename } }
    path: Vec<Name<'i>> <- {| path_names |}
    path_names <- name ('.' __ name)*

    // Compound statements

    compound: Statement<'i> <- {@ compound_kind @} -> Statement::new
    compound_kind: Kind<'i>
        <- word<"if"> ({| named block (next_line word<"elif"> named block)* |} later<"else">?) -> Kind::If
         / word<"while"> (named block later<"else">?) -> Kind::While
         / (is_async word<"for"> targets word<"in"> expressions block later<"else">?) -> build::for_loop
         / (is_async word<"with"> with_items block) -> Kind::With
         / word<"try"> (block handlers later<"finally">?) ->? build::try_statement
         / ({| ('@' __ named next_line)* |} definition) -> build::decorated
         / word<"match"> (!(starred ':') tuple<element> ':' __ cases) -> Kind::Match

    is_async: bool <- word<"async"> -> { true } / "" -> { false }
    later<opening> <- next_line word<opening> block

    with_items: Vec<WithItem<'i>> <- round<{| items<with_item> |}> &':' / {| list<with_item> |}
    with_item: WithItem<'i> <- (expression (word<"as"> target)?) -> |context, target| { WithItem { context, target } }

    handlers: (Vec<Handler<'i>>, Option<Block<'i>>)
        <- {| handler+ |} later<"else">? / &(next_line word<"finally">) "" -> { Vec::new() } "" -> { None }
    handler: Handler<'i> <- next_line {@ word<"except"> caught? block @} -> build::handler
    caught <- ({ '*' } __)? expression (word<"as"> name)?

    definition: Kind<'i>
        <- (is_async word<"def"> name round<parameters<annotation>> ("->" __ expression)? block) -> build::function
         / word<"class"> (name arguments? block) ->? build::class

    parameters<annotation>: Vec<Parameter<'i>> <- {| items<parameter<annotation>>? |} ->? build::parameters
    parameter<annotation>: Parameter<'i>
        <- {@ stars __ name annotation? ('=' __ expression)? @} -> build::parameter
         / {@ '/' -> { ParameterKind::Slash } / '*' -> { ParameterKind::Star } @} -> build::separator __
    stars <- "**" -> { ParameterKind::Keywords } / '*' -> { ParameterKind::Rest } / "" -> { ParameterKind::Plain }
    annotation <- ':' __ star_expression
    no_annotation <- !"" expression

    // Patterns

    cases: Vec<Case<'i>> <- indented {| case (next_line case)* |}
    case: Case<'i>
        <- word<"case"> (patterns (word<"if"> named)? block) -> |pattern, guard, body| { Case { pattern, guard, body } }

    patterns: Pattern<'i> <- {@ several<subpattern> -> PatternKind::Sequence @} -> Pattern::new / pattern
    subpattern: Pattern<'i> <- {@ '*' __ name -> PatternKind::Star @} -> Pattern::new / pattern
    pattern: Pattern<'i> <- {@ alternatives word<"as"> name @} ->? build::bound / alternatives
    alternatives: Pattern<'i> <- {@ {| closed ('|' __ closed)+ |} -> PatternKind::Or @} -> Pattern::new / closed
    closed: Pattern<'i> <- {@ closed_kind @} -> Pattern::new
    closed_kind: PatternKind<'i>
        <- (path round<{| items<class_item>? |}>) ->? build::class_pattern
         / key
         / name -> PatternKind::Capture
         / round<patterns?> -> build::grouped
         / square<{| items<subpattern>? |}> -> PatternKind::Sequence
         / curly<{| (key ':' __ pattern (comma / &'}'))* |} ("**" __ !word<'_'> name comma?)?> -> PatternKind::Mapping
    class_item: (Option<Name<'i>>, Pattern<'i>) <- (name '=' __)? pattern
    key: PatternKind<'i> <- constant -> PatternKind::Value / &(name '.') path -> PatternKind::Path
    constant: Expr<'i>
        <- {@ ({ '-' } __)? numeral (sum_sign __ numeral)? @} ->? build::signed_number
         / &(string / word<"None" / "True" / "False">) {@ leaf @} -> Expr::new
    numeral: Expr<'i> <- {@ number -> ExprKind::Number @} -> Expr::new

    // Expressions, from the loosest level to the tightest

    named: Expr<'i> <- {@ expression ":=" __ expression @} ->? build::walrus / expression
    expression: Expr<'i>
        <- {@ word<"lambda"> parameters<no_annotation> ':' __ expression @} -> build::lambda
         / disjunction ((word<"if"> disjunction word<"else"> expression {}) >> fold::conditional)?
    disjunction: Expr<'i> <- conjunction ((word<"or"> -> { Or } conjunction {}) >> fold::binary)*
    conjunction: Expr<'i> <- inversion ((word<"and"> -> { And } inversion {}) >> fold::binary)*
    inversion: Expr<'i> <- ({} word<"not"> -> { Unary::Not } inversion {}) -> fold::unary / comparison
    comparison: Expr<'i> <- bit_or (({| (relation __ bit_or)+ |} {}) >> fold::comparison)?
    bit_or: Expr<'i> <- bit_xor (('|' -> { BitOr } __ bit_xor {}) >> fold::binary)*
    bit_xor: Expr<'i> <- bit_and (('^' -> { BitXor } __ bit_and {}) >> fold::binary)*
    bit_and: Expr<'i> <- shift (('&' -> { BitAnd } __ shift {}) >> fold::binary)*
    shift: Expr<'i> <- sum ((shift_sign __ sum {}) >> fold::binary)*
    sum: Expr<'i> <- product ((sum_sign __ product {}) >> fold::binary)*
    product: Expr<'i> <- factor ((product_sign __ factor {}) >> fold::binary)*
    factor: Expr<'i> <- ({} unary_sign __ factor {}) -> fold::unary / power
    power: Expr<'i> <- awaited (("**" -> { Power } __ factor {}) >> fold::binary)?
    awaited: Expr<'i> <- ({} word<"await"> -> { Unary::Await } primary {}) -> fold::unary / primary
    primary: Expr<'i> <- atom (
        ('.' __ name {}) >> fold::attribute
        / (arguments {}) >> fold::call
        / (square<tuple<index>> {}) >> fold::subscript
    )*

    relation: Comparison
        <- "==" -> { Comparison::Equal } / "!=" -> { Comparison::NotEqual }
         / "<=" -> { Comparison::LessOrEqual } / '<' -> { Comparison::Less }
         / ">=" -> { Comparison::GreaterOrEqual } / '>' -> { Comparison::Greater }
         / word<"in"> -> { Comparison::In } / word<"not"> word<"in"> -> { Comparison::NotIn }
         / word<"is"> (word<"not"> -> { Comparison::IsNot } / "" -> { Comparison::Is })
    shift_sign <- "<<" -> { ShiftLeft } / ">>" -> { ShiftRight }
    sum_sign <- '+' -> { Add } / '-' -> { Subtract }
    product_sign
        <- '*' -> { Multiply } / '@' -> { MatrixMultiply }
         / "//" -> { FloorDivide } / '/' -> { Divide } / '%' -> { Modulo }
    unary_sign <- '-' -> { Unary::Minus } / '+' -> { Unary::Plus } / '~' -> { Unary::Invert }

    atom: Expr<'i> <- {@ leaf @} -> Expr::new / round<named> / round<yield_expression> / {@ display @} -> Expr::new
    leaf: ExprKind<'i>
        <- {| string+ |} ->? build::strings
         / name -> ExprKind::Name
         / number -> ExprKind::Number
         / word<"None"> -> { ExprKind::None }
         / word<"True"> -> { ExprKind::Boolean(true) }
         / word<"False"> -> { ExprKind::Boolean(false) }
         / "..." -> { ExprKind::Ellipsis } __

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
    entry: Entry<'i> <- "**" __ bit_or -> Entry::Unpacked / pair -> |(key, value)| { Entry::Pair(key, value) }
    pair: (Expr<'i>, Expr<'i>) <- named ':' __ expression
    clauses: Vec<Clause<'i>> <- {| clause+ |}
    clause: Clause<'i>
        <- (is_async word<"for"> targets word<"in"> disjunction {| (word<"if"> disjunction)* |})
            -> |is_async, target, source, conditions| { Clause { is_async, target, source, conditions } }

    element: Expr<'i> <- starred / named
    starred: Expr<'i> <- {@ '*' __ bit_or @} -> build::starred
    expressions: Expr<'i> <- tuple<star_expression>
    star_expression: Expr<'i> <- starred / expression
    targets: Expr<'i> <- tuple<target>
    target: Expr<'i> <- (starred / bit_or) ->? build::target
    tuple<item>: Expr<'i> <- {@ several<item> -> ExprKind::Tuple @} -> Expr::new / item

    yield_expression: Expr<'i> <- {@ word<"yield"> yielded @} -> Expr::new
    yielded
        <- word<"from"> expression -> Box::new -> ExprKind::YieldFrom / (expressions -> Box::new)? -> ExprKind::Yield

    arguments: Vec<Argument<'i>> <- round<{| items<argument>? |}> ->? build::arguments
    argument: Argument<'i>
        <- (name '=' __ expression) -> Argument::Keyword
         / {@ comprehension -> ExprKind::Generator @} -> Expr::new -> Argument::Generator !','
         / named -> Argument::Positional
         / "**" __ expression -> Argument::Keywords
         / '*' __ expression -> Argument::Unpacked

    index: Expr<'i>
        <- {@ named? ':' __ expression? (':' __ expression?)? -> Option::flatten @} -> build::slice
         / named
         / {@ '*' __ expression @} -> build::starred

    // Tokens

    word<text> <- text !%{XID_Continue} __
    name: Name<'i> <- !(keyword !%{XID_Continue}) { (%{XID_Start} / '_') %{XID_Continue}* } __
    keyword
        <- "False" / "None" / "True" / "and" / "assert" / "async" / "as" / "await" / "break" / "class" / "continue"
         / "def" / "del" / "elif" / "else" / "except" / "finally" / "for" / "from" / "global" / "if" / "import" / "in"
         / "is" / "lambda" / "nonlocal" / "not" / "or" / "pass" / "raise" / "return" / "try" / "while" / "with" / "yield"

    number: &'i str <- { "0x"i ('_'? %x)+ / "0o"i ('_'? [0-7])+ / "0b"i ('_'? [01])+ / decimal } __
    decimal
        <- (digits '.' digits? / '.' digits) exponent? "j"i? / digits (exponent "j"i? / "j"i) / '0' ('_'? '0')* / digits
    digits <- %d ('_'? %d)*
    exponent <- "e"i [+-]? digits

    string <- &(%a^-2 ['"' '\'']) literal __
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
    pub(self) plain_string: () <- quoted<raw_escape>
    parts<quote, escaped>
        <- quote {| part<!quote [^ '{' '}' '\\'] / "{{" / "}}" / '\\' &['{' '}'] / escaped>* |} quote
    part<text> <- text+ -> Part::Text / field -> Part::Field

    field: Box<Field<'i>> <- between<'{', !word<"lambda"> field_value field_end, '}'> ->? build::field
    field_value <- { {@ assigned clauses? @} } ({ '=' } __)?
    field_end: (Option<&'i str>, Vec<Part<'i>>) <- ('!' { [ars] })? {| (':' part<[^ '{' '}']>*)? |}
}
