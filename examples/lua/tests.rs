use super::parse;
use super::syntax::Lua;
use super::tree::{Attribute, Expr, Statement};
use pegsmith::{Error, ErrorKind};

fn value(source: &[u8]) -> Expr<'_> {
    match parse(source).unwrap().pop() {
        Some(Statement::Return(mut values)) => values.remove(0),
        other => panic!("{other:?} is no `return`"),
    }
}

/// All the errors, the first of which must be that of `parse`.
fn errors(source: &str) -> Vec<String> {
    let errors = parse(source.as_bytes()).err().unwrap_or_default();
    // Where the stack runs out depends on the size of its frames.
    let told =
        |error: &Error| if error.kind() == ErrorKind::TooDeep { error.message().into() } else { error.to_string() };
    assert_eq!(errors.first().map(told), Lua.chunk().parse(source.as_bytes()).err().as_ref().map(told));
    errors.iter().map(ToString::to_string).collect()
}

fn grouped(expr: &Expr) -> String {
    match expr {
        Expr::Integer(value) => value.to_string(),
        Expr::Unary(operator, operand) => format!("({operator:?} {})", grouped(operand)),
        Expr::Binary(first, rest) => rest
            .iter()
            .fold(grouped(first), |left, (operator, right)| format!("({left} {operator:?} {})", grouped(right))),
        other => format!("{other:?}"),
    }
}

#[test]
fn operators_group_as_in_the_manual() {
    for (source, expected) in [
        ("1 or 2 and 3 < 4 | 5", "(1 Or (2 And (3 Less (4 BitOr 5))))"),
        ("1 | 2 ~ 3 & 4 << 5 .. 6", "(1 BitOr (2 BitXor (3 BitAnd (4 ShiftLeft (5 Concat 6)))))"),
        ("1 .. 2 .. 3 + 4 // 5", "(1 Concat (2 Concat (3 Add (4 FloorDivide 5))))"),
        ("1 * 2 - 3 - 4 ~= 5", "((((1 Multiply 2) Subtract 3) Subtract 4) NotEqual 5)"),
        ("-1 ^ -2 ^ 3 % 4", "((Negate (1 Power (Negate (2 Power 3)))) Modulo 4)"),
        ("not 1 == 2 --3", "((Not 1) Equal 2)"),
    ] {
        assert_eq!(grouped(&value(format!("return {source}").as_bytes())), expected);
    }
}

#[test]
fn numerals() {
    for (source, expected) in [
        ("007", Expr::Integer(7)),
        ("0x1ffffffffffffffff", Expr::Integer(-1)),
        ("9223372036854775808", Expr::Float(2_f64.powi(63))),
        ("5.", Expr::Float(5.0)),
        (".25E+1", Expr::Float(2.5)),
        ("0XA.8p-1", Expr::Float(5.25)),
        ("0x.1", Expr::Float(0.0625)),
        ("0x1p-1074", Expr::Float(f64::from_bits(1))),
        ("0x1.000000000000080001", Expr::Float(1_f64.next_up())),
    ] {
        assert_eq!(value(format!("return {source}").as_bytes()), expected, "{source}");
    }
}

#[test]
fn strings() {
    for (source, expected) in [
        (&br#"return "\t\"'\\\65\0659\xfF""#[..], &b"\t\"'\\AA9\xff"[..]),
        (br"return '\u{41}\u{e9}\u{1F600}\u{7FFFFFFF}'", b"A\xc3\xa9\xf0\x9f\x98\x80\xfd\xbf\xbf\xbf\xbf\xbf"),
        (b"return 'a\\z \n b\\\r\nc\xe9'", b"ab\nc\xe9"),
        (b"return --[=[ ]] ]=] [==[\r\n\\n]]\r\n]=]]==]", b"\\n]]\n]=]"),
    ] {
        assert_eq!(value(source), Expr::String(expected.into()));
    }
}

#[test]
fn statements() {
    let every_kind = "\u{feff}#!/usr/bin/lua
        ::again:: local function f(a, ...) return end;
        function t.u:v() goto again end
        for i = 1, 9, 2 do break end for k, v in next, t do end
        while x do repeat until y end
        if a then elseif b then else do end end
        t[1].x, (t).y = {1, k = 2; [3] = function(...) end,}, ...
        t:send 'a' {} [[b]] (nil, true)
        local ending <const>, b = 1";
    let block = parse(every_kind.as_bytes()).unwrap();
    assert_eq!(block.len(), 11);
    let names = vec![(&b"ending"[..], Some(Attribute::Const)), (b"b", None)];
    assert_eq!(block[10], Statement::Local(names, vec![Expr::Integer(1)]));
}

#[test]
fn near_misses_are_refused() {
    let sources = r"x|f() = 1|(a) = 1|a, f()|a:b|local end|local a <const>= 1|x = 1..2|x = 0x|x = 1e|x = 3y|x = a...5
        x = a[[1]|x = {a ...}|x = {,}|f(1,)|function f(a,) end|function f(..., a) end|function a:b.c() end|return;;
        x = '\256'|x = '\xf'|x = '\u{80000000}'|x = '\q'|x = [=[ ]]|--[[|for i = 1 do end|end|goto 1|::a|repeat";
    for source in sources.split(['|', '\n']) {
        assert_eq!(errors(source).len(), 1, "{source}");
    }
}

#[test]
fn every_mistake_is_reported() {
    let source = "\
if 1 = 1 then
  f(1 2)
  s = 'open
elseif then
  ?
end
t = {
  1
  2, k = = 3 }
wrong words here
function f(a b) x = 1 + end
while true do";
    let expected = [
        "1:6: expected an operator or \"then\", found '='",
        "2:7: expected an operator, ',' or ')', found '2'",
        "3:12: the line ends inside a string",
        "4:8: expected an expression, found \"then\", which is a reserved keyword",
        "5:3: expected a statement, found '?'",
        "9:3: expected an operator, [,;] or '}', found '2'",
        "9:10: expected an expression, found '='",
        "10:1: this is neither a call nor an assignment",
        "11:14: expected ',' or ')', found 'b'",
        "11:25: expected an expression, found \"end\", which is a reserved keyword",
        "12:14: expected `end`",
    ];
    assert_eq!(errors(source), expected);
}

#[test]
fn no_input_overflows_the_stack() {
    assert!(parse(format!("x = f{}{}", ".a()".repeat(50_000), " + 1".repeat(50_000)).as_bytes()).is_ok());
    for opening in ["(", "{", "-", "a..", "a^", "function() return "] {
        let errors = errors(&format!("x = {}", format!("{opening} ").repeat(10_000)));
        assert!(errors[0].contains("nested too deeply"), "{opening}: {errors:?}");
    }
}

#[test]
fn nested_mistakes_are_each_reported_once() {
    // With debug information, some 30 of these levels fit the default `max_stack`.
    assert_eq!(errors(&("f(function()\n".repeat(24) + &"end, ?)\n".repeat(24))).len(), 24);
    for opening in ["do ", "if a then ", "x = f(function() ", "x = {function() ", "f{"] {
        assert_eq!(errors(&opening.repeat(40)).len(), 1, "{opening}");
    }
}

#[test]
fn a_syntax_tree_holds_all_the_text_and_the_statements_around_a_mistake() {
    for (middle, error_count) in [("f(1, 2)", 0), ("f(1 2)", 1)] {
        let source = format!("local a = 'é' -- one\nif a then\n  b = 1\n  {middle}\n  c = 2\nend\nreturn a\n");
        let tree = Lua.chunk().tree(source.as_bytes());
        assert_eq!(tree.errors().len(), error_count);
        let leaves = tree.root().descendants().filter(|node| node.elements().next().is_none());
        assert_eq!(Vec::from_iter(leaves.map(|leaf| leaf.text())).concat(), source.as_bytes());
        for statement in ["local a = 'é'", "b = 1", "c = 2", "return a"] {
            let mut statements = tree.root().descendants().filter(|node| node.rule() == Some("statement"));
            assert!(statements.any(|node| node.text() == statement.as_bytes()), "{statement} in {tree:#}");
        }
    }
}
