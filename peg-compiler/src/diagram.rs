//! Railroad diagrams of the rules as written, for the struct's page in rustdoc.

use crate::notation::{Capture, Terminal};
use crate::resolve::{Meaning, Resolved};
use crate::syntax::{Count, Expr, Kind, LevelMark, Mark, Rule, Scope};
use railroad::svg::encode_minimal;
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack,
};
use std::fmt::{Display, Write};

/// Its colours are rustdoc's variables, so they follow the theme.
pub const STYLE: &str = include_str!("diagram.css");
/// A longer sequence is broken into rows, to fit rustdoc's column. In pixels.
const WIDEST_ROW: i64 = 680;

type Drawing = Box<dyn Node>;

/// The diagrams as a section of Markdown.
pub fn section(resolved: &Resolved) -> String {
    format!("\n\n# Rules\n\n<style>{}</style>\n{}", STYLE.replace(['\r', '\n'], ""), figures(resolved))
}

/// The diagrams as HTML. Each rule is one line, in which Markdown reads nothing.
pub fn figures(resolved: &Resolved) -> String {
    let mut html = String::new();
    let grammar = &resolved.grammar;
    let blanks = grammar.blanks.iter().map(|blanks| ("skip", &blanks.pattern));
    for (name, pattern) in blanks.chain(grammar.word.iter().map(|class| ("word", class))) {
        html += &figure(&format!("struct.{name}"), &format!("#[{name}]"), "", draw(pattern, resolved));
    }
    for rule in &grammar.rules {
        let body = draw(&rule.body, resolved);
        let (mark, body) = match &rule.mark {
            None => ("", body),
            Some(Mark::Token) => ("#[token] ", body),
            Some(Mark::Usual(_)) => ("#[skip] ", body),
            Some(Mark::Skip(blanks)) => {
                ("#[skip] ", framed(body, sequence([comment("blanks:"), draw(&blanks.pattern, resolved)])))
            }
        };
        let body = match &rule.recovery {
            Some(recovery) => framed(body, sequence([comment("to recover:"), draw(recovery, resolved)])),
            None => body,
        };
        let label = rule.declared.label.as_ref().map_or(String::new(), |label| format!(" ({})", legible(label)));
        html += &figure(&anchor(rule), &format!("{mark}{}", signature(rule)), &label, body);
    }
    html
}

fn figure(anchor: &str, name: &str, remark: &str, drawing: Drawing) -> String {
    let track: Vec<Drawing> = vec![Box::new(SimpleStart), drawing, Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(track));
    let width = diagram.compute_geometry().width;
    diagram.attr("width".into()).or_insert(width.to_string());
    format!(
        "\n<div class=\"pegsmith-rule\" id=\"{}\"><code>{}</code>{}{}</div>\n",
        encode_minimal(anchor),
        encode_minimal(name),
        encode_minimal(remark),
        diagram.to_string().replace('\n', ""),
    )
}

fn anchor(rule: &Rule) -> String {
    if rule.scope == Scope::OUTERMOST {
        format!("rule.{}", rule.name)
    } else {
        format!("rule.{}.{}", rule.scope.0, rule.name)
    }
}

fn signature(rule: &Rule) -> String {
    called(&template_name(rule), rule.declared.rust_parameters.as_ref().map(|parameters| parameters.names()))
}

fn called(name: &str, arguments: Option<impl Display>) -> String {
    arguments.map_or(name.into(), |arguments| format!("{name}({arguments})"))
}

fn template_name(Rule { name, parameters, .. }: &Rule) -> String {
    if parameters.is_empty() { name.clone() } else { format!("{name}<{}>", parameters.join(", ")) }
}

/// `text` with escapes for line breaks and for all else that cannot be seen.
fn legible(text: &str) -> String {
    let escape = |each: char| if "\"'\\".contains(each) { each.into() } else { each.escape_debug().to_string() };
    text.chars().map(escape).collect()
}

fn literal(bytes: &[u8], any_case: bool) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        let _ = write!(text, "{}{}", chunk.valid().replace('\\', r"\\"), chunk.invalid().escape_ascii());
    }
    let quote = if text.contains('"') { '\'' } else { '"' };
    format!("{quote}{text}{quote}{}", if any_case { " in any case" } else { "" })
}

fn comment(text: &str) -> Drawing {
    Box::new(Comment::new(legible(text)))
}

fn framed(inner: Drawing, caption: Drawing) -> Drawing {
    Box::new(LabeledBox::new(inner, caption))
}

fn linked(drawing: Drawing, target: Option<&Rule>) -> Drawing {
    match target {
        Some(rule) => Box::new(Link::new(drawing, format!("#{}", anchor(rule)))),
        None => drawing,
    }
}

fn sequence(parts: impl IntoIterator<Item = Drawing>) -> Drawing {
    let (mut rows, mut room) = (Vec::<Sequence<Drawing>>::new(), 0);
    for part in parts {
        let width = part.compute_geometry().width;
        match rows.last_mut() {
            Some(row) if width <= room => _ = row.push(part),
            _ => {
                rows.push(Sequence::new(vec![part]));
                room = WIDEST_ROW;
            }
        }
        room -= width;
    }
    if rows.len() == 1 { Box::new(rows.remove(0)) } else { Box::new(Stack::new(rows)) }
}

fn repetition(body: Drawing, min: u32, max: Option<u32>) -> Drawing {
    let way_back = match (min, max) {
        (0 | 1, None) => Box::new(Empty),
        (_, None) => comment(&format!("at least {min}")),
        (_, Some(max)) if max == min => comment(&format!("exactly {max}")),
        (0, Some(max)) => comment(&format!("at most {max}")),
        (_, Some(max)) => comment(&format!("{min} to {max}")),
    };
    let turns = Repeat::new(body, way_back);
    if min == 0 { Box::new(Optional::new(turns)) } else { Box::new(turns) }
}

fn marked(alternative: Drawing, mark: Option<&LevelMark>) -> Drawing {
    let Some(LevelMark { fixity, name, .. }) = mark else { return alternative };
    let name = name.as_ref().map_or(String::new(), |name| format!("({name})"));
    sequence([comment(&format!("#[{}{name}]", fixity.name())), alternative])
}

/// Of the captures, only spans and those that can bear on what matches are shown.
fn draw(expr: &Expr, resolved: &Resolved) -> Drawing {
    let draw = |part: &Expr| draw(part, resolved);
    let target = resolved.meaning(expr).and_then(Meaning::rule).map(|index| &resolved.grammar.rules[index]);
    match &expr.kind {
        Kind::Invalid | Kind::Position => Box::new(Empty),
        Kind::Terminal(terminal) => draw_terminal(terminal),
        Kind::Keyword => Box::new(railroad::Terminal::new("a keyword".into())),
        Kind::Borrowed(parser) => Box::new(railroad::Terminal::new(legible(&parser.code.to_string()))),
        Kind::MixedClass { members, negated } => {
            let members = Box::new(Choice::new(members.iter().map(draw).collect()));
            if *negated { framed(members, comment("anything but")) } else { members }
        }
        Kind::Condition(condition) => comment(&format!("if {condition}")),
        Kind::NotAfter(class) => comment(&format!("not after {}", class.shown)),
        Kind::Within(sides) => framed(draw(&sides[1]), sequence([comment("all the text of:"), draw(&sides[0])])),
        Kind::Name { name, arguments, rust_arguments } => match target {
            Some(template) if !arguments.is_empty() => {
                let apart = arguments.iter().flat_map(|argument| [comment(","), draw(argument)]).skip(1);
                framed(
                    sequence(apart),
                    linked(comment(&called(&template_name(template), rust_arguments.as_ref())), target),
                )
            }
            _ => linked(Box::new(NonTerminal::new(legible(&called(&name.text, rust_arguments.as_ref())))), target),
        },
        Kind::Sequence(parts) => sequence(parts.iter().map(draw)),
        Kind::Choice(alternatives) => Box::new(Choice::new(alternatives.iter().map(draw).collect())),
        Kind::Operators { alternatives, marks } => Box::new(Choice::new(
            alternatives.iter().zip(marks).map(|(each, mark)| marked(draw(each), mark.as_ref())).collect(),
        )),
        Kind::Optional(body) => Box::new(Optional::new(draw(body))),
        Kind::Repeat { body, min, max } => repetition(draw(body), *min, *max),
        Kind::Counted { body, count: Count::Literal { min, max } } => repetition(draw(body), *min, *max),
        Kind::Counted { body, count: Count::Computed(count) | Count::Zero(count) } => {
            Box::new(Repeat::new(draw(body), comment(&format!("{count} times"))))
        }
        Kind::Times { body, count } => repetition(draw(body), *count, Some(*count)),
        Kind::Predicate { body, negated: false } => framed(draw(body), comment("followed by")),
        Kind::Predicate { body, negated: true } => framed(draw(body), comment("not followed by")),
        Kind::Label { body, label } => framed(draw(body), linked(comment(&format!("else: {}", label.text())), target)),
        Kind::Capture { body, capture: Capture::Named(name) } => framed(draw(body), comment(name)),
        Kind::Capture { body, capture: Capture::Span } => framed(draw(body), comment("span")),
        Kind::Capture { body, capture } if capture.can_refuse() => framed(draw(body), comment("checked in Rust")),
        Kind::Capture { body, .. } => draw(body),
    }
}

fn draw_terminal(terminal: &Terminal) -> Drawing {
    let text = match terminal {
        Terminal::Literal(text) if text.bytes.is_empty() => return Box::new(Empty),
        Terminal::Literal(text) | Terminal::Word(text, _) => literal(&text.spelling, text.any_case),
        Terminal::Class(class) => class.shown.clone(),
        Terminal::Rust(pattern) => format!("%{}", pattern.code),
        Terminal::BackReference(name) => format!("the same as {name}"),
        Terminal::Number(format) => format.name.into(),
    };
    Box::new(railroad::Terminal::new(legible(&text)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::resolved as grammar;

    /// The line of each rule.
    fn drawn(rules: &str) -> Vec<String> {
        let markdown = section(&grammar(rules));
        markdown.lines().skip_while(|line| !line.starts_with("<div")).step_by(2).map(String::from).collect()
    }

    /// What stands between each `start` and the next `end`.
    fn parts<'a>(html: &'a str, start: &str, end: char) -> Vec<&'a str> {
        html.split(start).skip(1).filter_map(|rest| rest.split(end).next()).filter(|part| !part.is_empty()).collect()
    }

    fn texts(html: &str) -> String {
        parts(html, ">", '<').join(" | ").replace("&quot;", "\"")
    }

    #[test]
    fn every_rule_is_drawn_as_written() {
        let rules = drawn(
            r#"pub a <- list<{ "x"i } -> f, b>^oops
               list<item, b> <- item (b item)^+2
               #[label("a bee")] b <- !%d {:n: %f^3 :} =n / &.^-4 => g"#,
        );
        let expected = [
            r#"a | else: oops | list&lt;item, b&gt; | "x" in any case | , | b"#,
            "list&lt;item, b&gt; | item | at least 2 | b | item",
            "b |  (a bee) | not followed by | a digit | n | exactly 3 | %f | the same as n | followed by \
             | checked in Rust | at most 4 | any character",
        ];
        assert_eq!(Vec::from_iter(rules.iter().map(|rule| texts(rule))), expected);
        assert!(!rules[1].contains("href"), "the parameter `b` is not the rule `b`");
    }

    #[test]
    fn context_is_drawn() {
        let rules = drawn("pub a <- . |> b(1)  b(n: u8) <- %if(n<2) !< %d");
        let expected = ["a | all the text of: | any character | b(1)", "b(n) | if n&lt;2 | not after a digit"];
        assert_eq!(Vec::from_iter(rules.iter().map(|rule| texts(rule))), expected);
    }

    #[test]
    fn marks_levels_and_counts_are_drawn() {
        let source = r#"#[skip(' ')] #[word(%a)] struct G;
            pub e <- #[left(sum)] {@ e '+' e @} / %keyword / t
            #[token] t <- 'x'^(2..=3) 'y'^(N) ->? f   #[skip('_')] u: () = H.h();
            #[recover(';')] v <- 'v'"#;
        let markdown = section(&grammar(source));
        let drawn = Vec::from_iter(markdown.lines().filter(|line| line.starts_with("<div")).map(texts));
        let expected = [
            r#"#[skip] | " ""#,
            "#[word] | a letter",
            r#"e | #[left(sum)] | span | e | "+" | e | a keyword | t"#,
            r#"#[token] t | 2 to 3 | "x" | checked in Rust | N times | "y""#,
            r#"#[skip] u | blanks: | "_" | H.h()"#,
            r#"v | to recover: | ";" | "v""#,
        ];
        let decoded = |text: &String| text.replace("&#x23;", "#").replace("&#x2E;", ".").replace("&#x2B;", "+");
        assert_eq!(Vec::from_iter(drawn.iter().map(decoded)), expected);
    }

    #[test]
    fn names_link_to_the_rule_that_they_mean() {
        let rules = drawn(r#" "a <- b (b <- c b?)  b <- 'b'  c <- b" "#).concat().replace("&#x2E;", ".");
        assert_eq!(parts(&rules, "id=\"", '"'), ["rule.a", "rule.1.b", "rule.b", "rule.c"]);
        let links = parts(&rules, "href=\"#rule.", '"');
        assert_eq!(links, ["b", "1.b", "c", "1.b", "b"]);
    }

    #[test]
    fn text_stays_text() {
        let text = r#""</svg><b>&lt;\n\n```\u{202e}""#;
        let rules = drawn(&format!("#[label({text})] a <- {text}^{text} %(f(\"\n\n<b>\"))"));
        assert_eq!(rules.len(), 1);
        assert_eq!(rules[0].matches(r"&lt;/svg&gt;&lt;b&gt;&amp;lt;\n\n```\u{202e}").count(), 3, "{rules:?}");
        assert!(!rules[0].contains("<b>"));
        assert_eq!(literal(b"\xff\\n\"", false), r#"'\xff\\n"'"#);
    }

    #[test]
    fn long_sequences_wrap_and_deep_ones_end() {
        let (long, deep) = ("\"word\" ".repeat(50), "(a / !".repeat(60) + "a" + &")*".repeat(60));
        let rules = drawn(&format!("a <- {long} b <- {deep}"));
        assert!(parts(&rules[0], "<svg width=\"", '"')[0].parse::<u32>().unwrap() < 960);
        assert_eq!(rules[1].matches("not followed by").count(), 60);
    }
}
