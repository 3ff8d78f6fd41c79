//! A grammar's rules in the token spelling.

use super::{Action, Capture, Grammar, Pattern, Ty};
use std::fmt;

/// The templates that `Generator::choice` and `Generator::sequence` use, and a use of every group's name.
const COMMON_RULES: &str = "
    either<p, q> <- p / q
    both<p, q> <- p q
    flipped<p, q> <- both<q, p>";
const GROUPS: &str = "_groups <- {:g: . :} =g {:h: . :} =h";

fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(parts).join(separator)
}

fn closure(Action { id, arity }: Action, first: &str, call: &str) -> String {
    let names = |prefix: &str| join((0..arity).map(|index| format!("{prefix}v{index}")), ", ");
    format!("|{first}{}| {{ {call}{id}, &[{}]) }}", names(""), names("&"))
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for (index, rule) in self.rules.iter().enumerate() {
            let marks = [
                (rule.is_memo, "#[memo] "),
                (rule.is_left_recursive, "#[left_recursive] "),
                (rule.has_label, "#[label(\"a rule\")] "),
                (index == 0, "pub "),
            ];
            let marks: String = marks.iter().filter(|(is_set, _)| *is_set).map(|(_, mark)| *mark).collect();
            let ty = rule.ty.as_ref().map(|ty| format!(": {}", self.ty(ty))).unwrap_or_default();
            text += &format!("    {marks}r{index}{ty} <- {}\n", self.spell(&rule.body));
        }
        let has_groups = ["=g", "=h", "{:g:", "{:h:"].iter().any(|group| text.contains(group));
        writeln!(f, "{text}{COMMON_RULES}\n    {}", if has_groups { GROUPS } else { "" })
    }
}

impl Grammar {
    fn ty(&self, ty: &Ty) -> String {
        let input = if self.on_bytes { "[u8]" } else { "str" };
        match ty {
            Ty::Slice => format!("&'i {input}"),
            Ty::Cow => format!("Cow<'i, {input}>"),
            Ty::Offset => "usize".into(),
            Ty::String => "String".into(),
            Ty::Tuple(parts) => format!("({})", join(parts.iter().map(|part| self.ty(part)), ", ")),
            Ty::Vec(item) => format!("Vec<{}>", self.ty(item)),
            Ty::Option(inside) => format!("Option<{}>", self.ty(inside)),
        }
    }

    fn quote(&self, text: &str, quote: char) -> String {
        if self.on_bytes {
            format!("b{quote}{}{quote}", Vec::from_iter(text.chars().map(|unit| unit as u8)).escape_ascii())
        } else {
            format!("{quote}{}{quote}", text.escape_debug())
        }
    }

    fn spell(&self, pattern: &Pattern) -> String {
        let all = |parts: &[Pattern], separator| join(parts.iter().map(|part| self.spell(part)), separator);
        match pattern {
            Pattern::Literal { text, any_case } => self.quote(text, '"') + if *any_case { "i" } else { "" },
            Pattern::Class { ranges, negated } => {
                let range =
                    |&(low, high): &(char, char)| join([low, high].map(|end| self.quote(&end.to_string(), '\'')), "-");
                format!("[{}{}]", if *negated { "^ " } else { "" }, join(ranges.iter().map(range), " "))
            }
            Pattern::Spelt(spelling, _) => spelling.to_string(),
            Pattern::Instance(name, arguments, _) => format!("({name}<({})>)", all(arguments, "), (")),
            Pattern::BackReference(name) => format!("(={name})"),
            Pattern::Sequence(parts) => format!("({})", all(parts, " ")),
            Pattern::Choice(parts) => match &parts[..] {
                [body, Pattern::Literal { text, .. }] if text.is_empty() => format!("({}?)", self.spell(body)),
                _ => format!("({})", all(parts, " / ")),
            },
            Pattern::Repeat { body, min, max } => match (min, max) {
                (0, None) => format!("({}*)", self.spell(body)),
                (1, None) => format!("({}+)", self.spell(body)),
                (_, None) => format!("({}^+{min})", self.spell(body)),
                (_, Some(max)) => format!("({}^-{max})", self.spell(body)),
            },
            Pattern::Times(body, count) => format!("({}^{count})", self.spell(body)),
            Pattern::Peek { body, negated } => format!("({}{})", if *negated { '!' } else { '&' }, self.spell(body)),
            Pattern::Label { body, recovery: Some(rule) } => format!("({}^r{rule})", self.spell(body)),
            Pattern::Label { body, recovery: None } => format!("({}^\"thrown\")", self.spell(body)),
            Pattern::Call(rule) => format!("r{rule}"),
            Pattern::Capture(capture, body) => self.capture(capture, body),
        }
    }

    fn capture(&self, capture: &Capture, body: &Pattern) -> String {
        let inside = self.spell(body);
        match *capture {
            Capture::Text => format!("{{ {inside} }}"),
            Capture::Position => "{}".into(),
            Capture::Group => format!("{{: {inside} :}}"),
            Capture::Named(name) => format!("{{:{name}: {inside} :}}"),
            Capture::Table(_) => format!("{{| {inside} |}}"),
            Capture::Lend(_) => format!("({{| {inside} |}} ->> gather)"),
            Capture::Substitution => format!("{{~ {inside} ~}}"),
            Capture::Template(text) => format!("({inside} -> {text:?})"),
            Capture::Nth(number) => format!("({inside} -> {number})"),
            Capture::Query => format!("({inside} -> [TABLE])"),
            Capture::Block => {
                let variables = self.variables(body).into_iter().map(|name| format!("&{name}.present()"));
                format!("({inside} -> {{ record(0, &[{}]) }})", join(variables, ", "))
            }
            Capture::Apply(action) => format!("({inside} -> {})", closure(action, "", "record(")),
            Capture::MatchTime(action) => format!("({inside} => {})", closure(action, "at, ", "decide(at, ")),
            Capture::Accumulate(action) => format!("({inside} >> {})", closure(action, "all, ", "update(all, ")),
            Capture::Fold(action) => format!("({inside} ~> {})", closure(action, "all, ", "update(all, ")),
        }
    }
}
