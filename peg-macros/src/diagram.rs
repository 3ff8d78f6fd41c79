//! Railroad diagrams of the rules as written, for the struct's page in rustdoc.

use crate::header::Header;
use crate::syntax::{Capture, ExprId, Grammar, Kind, Rule};
use quote::ToTokens;
use railroad::svg::encode_minimal;
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};
use std::{fmt::Write, iter::successors};
use syn::{Attribute, LitStr};

/// Its colours are rustdoc's variables, so they follow the theme.
const STYLE: &str = include_str!("diagram.css");
/// A longer sequence is broken into rows, to fit rustdoc's column. In pixels.
const WIDEST_ROW: i64 = 680;

type Drawing = Box<dyn Node>;

/// Adds the diagrams after the user's own documentation. Only rustdoc sees them, not an editor's tooltips.
pub fn document(header: &mut Header, grammar: &Grammar) {
    // rustdoc strips the indentation that all lines share. Were ours less, the user's text could turn into code.
    let indent = header.attributes.iter().filter_map(indentation).min().unwrap_or(0);
    let section = section(grammar).replace('\n', &format!("\n{:indent$}", ""));
    header.attributes.push(syn::parse_quote!(#[cfg_attr(doc, doc = #section)]));
}

/// The least indentation in a `#[doc = …]`, unless it is blank or another attribute.
fn indentation(attribute: &Attribute) -> Option<usize> {
    let doc = attribute.meta.require_name_value().ok().filter(|meta| meta.path.is_ident("doc"))?;
    let Ok(text) = syn::parse2::<LitStr>(doc.value.to_token_stream()) else { return Some(0) };
    text.value().lines().filter_map(|line| line.find(|each| each != ' ' && each != '\t')).min()
}

/// Each rule is one line of HTML, in which Markdown reads nothing.
fn section(grammar: &Grammar) -> String {
    let mut markdown = format!("\n\n# Rules\n\n<style>{}</style>\n", STYLE.replace(['\r', '\n'], ""));
    for rule in &grammar.rules {
        let track: Vec<Drawing> =
            vec![Box::new(SimpleStart), Artist { grammar, rule }.draw(rule.body), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(track));
        let width = diagram.compute_geometry().width;
        diagram.attr("width".into()).or_insert(width.to_string());
        let label = rule.declared.label.as_ref().map_or(String::new(), |label| format!(" ({})", legible(label)));
        let _ = write!(
            markdown,
            "\n<div class=\"pegsmith-rule\" id=\"{}\"><code>{}</code>{}{}</div>\n",
            encode_minimal(&anchor(rule)),
            encode_minimal(&signature(rule)),
            encode_minimal(&label),
            diagram.to_string().replace('\n', ""),
        );
    }
    markdown
}

fn anchor(rule: &Rule) -> String {
    if rule.scope == 0 { format!("rule.{}", rule.name) } else { format!("rule.{}.{}", rule.scope, rule.name) }
}

fn signature(Rule { name, parameters, .. }: &Rule) -> String {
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

fn terminal(text: &str) -> Drawing {
    Box::new(Terminal::new(legible(text)))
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
        (_, Some(max)) => comment(&format!("at most {max}")),
    };
    let turns = Repeat::new(body, way_back);
    if min == 0 { Box::new(Optional::new(turns)) } else { Box::new(turns) }
}

/// Draws the patterns of one rule.
struct Artist<'a> {
    grammar: &'a Grammar,
    rule: &'a Rule,
}

impl Artist<'_> {
    /// Of the captures, only those that can bear on what matches are shown.
    fn draw(&self, id: ExprId) -> Drawing {
        let expr = &self.grammar[id];
        let children = || expr.children.iter().map(|&child| self.draw(child));
        let body = || children().next().unwrap_or_else(|| Box::new(Empty));
        match &expr.kind {
            Kind::Literal { bytes, .. } if bytes.is_empty() => Box::new(Empty),
            Kind::Literal { bytes, any_case } => terminal(&literal(bytes, *any_case)),
            Kind::Class { shown, .. } => terminal(shown),
            Kind::External(pattern) => terminal(&format!("%{}", pattern.code)),
            Kind::BackReference(name) => terminal(&format!("the same as {name}")),
            Kind::Name { name, scope } => self.call(name, *scope, children().collect()),
            Kind::Sequence => sequence(children()),
            Kind::Choice => Box::new(Choice::new(children().collect())),
            Kind::Optional => Box::new(Optional::new(body())),
            &Kind::Repeat { min, max } => repetition(body(), min, max),
            &Kind::Times(count) => repetition(body(), count, Some(count)),
            Kind::Peek { negated: false } => framed(body(), comment("followed by")),
            Kind::Peek { negated: true } => framed(body(), comment("not followed by")),
            Kind::Label { name, message } => {
                let recovery = name.as_ref().and_then(|(name, scope)| self.find(name, *scope));
                framed(body(), linked(comment(&format!("else: {message}")), recovery))
            }
            Kind::Capture(Capture::Named(name)) => framed(body(), comment(name)),
            Kind::Capture(Capture::MatchTime(_)) => framed(body(), comment("checked in Rust")),
            Kind::Capture(_) | Kind::Invalid | Kind::Call(_) | Kind::Growth(..) => body(),
        }
    }

    fn call(&self, name: &str, scope: usize, arguments: Vec<Drawing>) -> Drawing {
        let callee = self.find(name, scope);
        match callee {
            Some(template) if !arguments.is_empty() => {
                let apart = arguments.into_iter().flat_map(|argument| [comment(","), argument]).skip(1);
                framed(sequence(apart), linked(comment(&signature(template)), callee))
            }
            _ => linked(Box::new(NonTerminal::new(name.into())), callee),
        }
    }

    /// The rule that `name` means in `scope`, unless it is a parameter.
    fn find(&self, name: &str, scope: usize) -> Option<&Rule> {
        if self.rule.parameters.iter().any(|parameter| parameter == name) {
            return None;
        }
        let mut scopes = successors(Some(scope), |scope| Some(self.grammar.outer_scopes[scope.checked_sub(1)?]));
        scopes.find_map(|scope| self.grammar.rules.iter().find(|rule| rule.scope == scope && rule.name == name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{diagnostic::Diagnostics, read::read};

    fn grammar(source: &str) -> (Header, Grammar) {
        let mut diagnostics = Diagnostics::default();
        let outcome = read(format!("[runtime] {source}").parse().unwrap(), &mut diagnostics);
        assert!(diagnostics.errors.is_empty(), "{source}");
        outcome.ok().unwrap()
    }

    /// The line of each rule.
    fn drawn(rules: &str) -> Vec<String> {
        let markdown = section(&grammar(&format!("struct G; {rules}")).1);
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

    #[test]
    fn the_diagrams_follow_the_users_documentation() {
        let (mut header, grammar) = grammar("/**\n    Mine.\n*/ #[derive(Clone)] pub struct G; a <- .");
        document(&mut header, &grammar);
        let attributes = &header.attributes;
        let definition = quote::quote!(#(#attributes)*).to_string();
        let places = ["Mine.", "Clone", r"\n    # Rules"].map(|part| definition.find(part).unwrap());
        assert!(places.is_sorted());
    }
}
