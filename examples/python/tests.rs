use super::check;
use super::syntax::Python;
use super::tree::{Expr, ExprKind, StatementKind};

fn expression(source: &str) -> Expr<'_> {
    match Python.module().parse(source).unwrap().remove(0).kind {
        StatementKind::Expression(expr) => expr,
        other => panic!("{other:?} is no expression"),
    }
}

fn grouped(expr: &Expr, source: &str) -> String {
    let show = |part| grouped(part, source);
    match &expr.kind {
        ExprKind::Unary(operator, operand) => format!("({operator:?} {})", show(operand)),
        ExprKind::Binary(operator, pair) => format!("({} {operator:?} {})", show(&pair[0]), show(&pair[1])),
        ExprKind::Conditional(parts) => format!("({})", parts.each_ref().map(show).join(" ? ")),
        ExprKind::Lambda(_, body) => format!("(Lambda {})", show(body)),
        _ => format!("<{}>", &source[expr.span.clone()]),
    }
}

fn error(source: &str) -> String {
    Python.module().parse(source).err().map(|error| error.to_string()).unwrap_or_default()
}

/// The line and column of each error, the first of which must be that of `parse`.
fn places(source: &str) -> Vec<(usize, usize)> {
    let (_, errors) = Python.module().parse_recovering(source);
    assert_eq!(errors.first(), Python.module().parse(source).err().as_ref());
    errors.iter().map(|error| (error.line(), error.column())).collect()
}

#[test]
fn operators_group_as_in_the_reference() {
    for (source, expected) in [
        ("a or b and not c < d <= e", "(<a> Or (<b> And (Not <c < d <= e>)))"),
        (
            "a | b ^ c & d << e - f - g",
            "(<a> BitOr (<b> BitXor (<c> BitAnd (<d> ShiftLeft ((<e> Subtract <f>) Subtract <g>)))))",
        ),
        ("-a ** -b ** c // d", "((Minus (<a> Power (Minus (<b> Power <c>)))) FloorDivide <d>)"),
        ("await (a) . b[1:](\n c) ** 2", "((Await <(a) . b[1:](\n c)>) Power <2>)"),
        ("lambda: a if b else c if d else e", "(Lambda (<a> ? <b> ? (<c> ? <d> ? <e>)))"),
        ("notable  # not a comment's part", "<notable>"),
    ] {
        assert_eq!(grouped(&expression(source), source), expected);
    }
}

#[test]
fn every_kind_of_statement() {
    let source = r#"
from .. a.b import (c as d,  # inside brackets
    e,); import f.g as h
@cache(1)
async def größe(a, /, b: int = 0x_f, *c: *T, d, **e) -> None:
    global x; del x[0], y.z

    async with (a as b, c): x = y = yield from z
    for i, *j in 1., .5e-3j, \
            b'\x00' Rb'\x': x //= 2
    else:
        raise E from None
class C(B, metaclass=M):
	try: assert {**a, 1: 2}, {x async for x in y if (z := x)}
	except* E as e: pass
	finally: return f'{a!r:>{b}}{{\N{DASH}' """
"""
match match(*a), b:
    case [1 | -2+3j as n, *_] | {'k': P(x, y=None), **rest} if n: pass
while x: int_: int = 1"#;
    for line_end in ["\n", "\r\n", "\r"] {
        let source = source.replace('\n', line_end);
        let module = Python.module().parse(&source).unwrap();
        assert_eq!((module.len(), &source[module[1].span.clone()]), (6, "import f.g as h"));
        assert!(source[module[2].span.clone()].ends_with("from None"));
    }
}

#[test]
fn near_misses_are_refused() {
    let sources = r#"a + not b¦a or lambda: 1¦await -a¦f() = 1¦a, b += 1¦del *a¦(*a)¦[*a for a in b]¦a.b := 1¦x := 1¦class = 1
        f(a=1, b)¦f(**a, *b)¦f(a for a in b, 1)¦def f(a=1, b): pass¦def f(*): pass¦lambda a: int: 1¦012¦1__0¦0b2¦'a' b'b'
        b'é'¦'\x1'¦f'{a'¦f'{'a'}'¦f'}'¦f'{a!x}'¦f'''{?}'''¦try: pass¦from a import b,¦if a: pass else: pass¦a😎"#;
    for source in sources.split(['¦', '\n']) {
        assert_eq!(places(source.trim()).len(), 1, "{source}");
    }
}

#[test]
fn errors_are_at_their_place() {
    assert_eq!(error("if a:\nb"), "2:1: expected an indented block, found 'b'");
    assert_eq!(error("if a:\n    b\n  c"), "3:3: expected the indentation of an open block, found 'c'");
    assert_eq!(error("x = 1\nfor f() in y: pass"), "2:5: this cannot be assigned to");
    assert_eq!(error("s = 'open\n"), "1:10: this string is never closed");
    assert_eq!(error("def while(): pass"), "1:5: expected a name, found \"while\", which is a reserved keyword");
}

#[test]
fn every_mistake_is_reported() {
    let source = "  import a
def f(a b):
    x = = 1
    if x
        y = (1 2,
             3)
    elif x y:
        ?
    else:
        f() = 1
      z = 1
      s = 'open
match x:
    case 1 2:
        a b
x = [1,
y = 2
else: pass
  # the end";
    let expected = [
        (1, 3),
        (2, 9),
        (3, 9),
        (4, 9),
        (5, 16),
        (7, 12),
        (8, 9),
        (10, 9),
        (11, 7),
        (12, 16),
        (14, 12),
        (15, 11),
        (17, 3),
        (18, 1),
    ];
    assert_eq!(places(source), expected);
    assert_eq!(check(b"a b\nc\ndel 1")[1], "3:5: this cannot be deleted\ndel 1\n    ^");
}

#[test]
fn nested_mistakes_are_each_reported_once() {
    let nest = |header: &str| (0..40).map(|depth| format!("{}{header}\n", " ".repeat(depth))).collect::<String>();
    assert_eq!(places(&nest("if a b:")).len(), 40);
    assert_eq!(places(&nest("try:")).len(), 1);
}

#[test]
fn a_slip_in_a_long_dictionary_does_not_make_each_entry_a_mistake() {
    let entries = "    'key': [1,\n        2],\n".repeat(100);
    for slip in ["'a': 1},", "'a': 1),", "'a': 1,:", "'a' 1,", "'a': (1,"] {
        let source = format!("table = {{\n    {slip}\n{entries}}}\nx y\n");
        let places = places(&source);
        assert!(places.len() <= 3 && places.last() == Some(&(204, 3)), "{slip} {places:?}");
    }
    assert_eq!(places(&"f(a,\n".repeat(20)), [(21, 1)]);
}

#[test]
fn a_file_is_read_in_the_encoding_that_it_declares() {
    for source in
        [&b"\xef\xbb\xbfa = 1"[..], b"#!python\n# coding: latin-1\n\xe9 = 1", b"# coding=koi8-r\n\xc1 = 1", b""]
    {
        assert_eq!(check(source), [""; 0]);
    }
    let refusals: [(&[u8], &str); 4] = [
        (b"a = 1\n\n# coding: latin-1\n'\xe9'", "4:2: this is not UTF-8"),
        (b"# coding: unheard-of", "1:1: the encoding unheard-of is not known"),
        (b"\xff\xfea\0", "1:1: this is UTF-16"),
        (b"a = '\0'", "1:6: a source cannot hold a null byte"),
    ];
    for (source, message) in refusals {
        assert!(check(source)[0].starts_with(message), "{message}");
    }
}

#[test]
fn no_input_overflows_the_stack() {
    let chain = format!("f{}{}", ".a()[0]".repeat(30_000), " + 1".repeat(30_000));
    assert_eq!(error(&chain), "");
    assert!(error(&(chain + "?")).contains("found '?'"));
    for opening in ["(", "[", "f(", "-", "a**", "lambda:", "{a:"] {
        assert!(error(&opening.repeat(10_000)).contains("nested too deeply"), "{opening}");
    }
}

#[test]
fn a_syntax_tree_holds_all_the_text_and_the_statements_around_a_mistake() {
    for (middle, error_count) in [("f(1, 2)", 0), ("f(1 2)", 1)] {
        let source = format!("a = 'é'  # one\nif a:\n    b = 1\n    {middle}\n    c = 2\n\ndel a\n");
        let tree = Python.module().tree(&source);
        assert_eq!(tree.errors().len(), error_count);
        let leaves = tree.root().descendants().filter(|node| node.elements().next().is_none());
        assert_eq!(String::from_iter(leaves.map(|leaf| leaf.text())), source);
        for statement in ["a = 'é'", "b = 1", "c = 2", "del a"] {
            let mut statements = tree.root().descendants().filter(|node| node.rule() == Some("simple"));
            assert!(statements.any(|node| node.text() == statement), "{statement} in {tree:#}");
        }
    }
}
