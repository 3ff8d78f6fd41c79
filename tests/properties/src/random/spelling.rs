//! A grammar as the inside of a macro call, which is also the source of one that is read at run time.

use super::blanks::SPACED;
use super::{Action, Capture, Fixity, Grammar, Level, Mark, Operand, Parameters, Pattern, Rule, Ty};
use std::fmt;

#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub grammar: &'a Grammar,
    /// Whether the rules that can be are written in strings.
    pub in_text: bool,
}

/// The templates that `Generator::choice` and `Generator::sequence` use, and a use of every group's name.
const COMMON_RULES: &str = "
    either<p, q> <- p / q
    both<p, q> <- p q
    flipped<p, q> <- both<q, p>
    #[token] glued<p> <- p";
const GROUPS: &str = "_groups <- {:g: . :} =g {:h: . :} =h";

pub(super) fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(parts).join(separator)
}

/// The parameters of an action's function, each with `annotation` for its type, and its body.
pub(super) fn action_parts(grammar: &Grammar, capture: &Capture, annotation: &str) -> Option<(String, String)> {
    let (call, action @ Action { id, arity, adds_argument }) = match *capture {
        Capture::Apply(action) => ("record(", action),
        Capture::Try(action) => ("check(", action),
        Capture::MatchTime(action) if grammar.uses_cursor(action) => ("decide(first, ", action),
        Capture::MatchTime(action) => ("judge(first, ", action),
        Capture::Accumulate(action) | Capture::Fold(action) => ("update(first, ", action),
        _ => return None,
    };
    let parameters = join((0..arity).map(|index| format!("v{index}{annotation}")), ", ");
    let arguments = format!("&[{}]", join((0..arity).map(|index| format!("&v{index}")), ", "));
    let id = if adds_argument { format!("{id} + k as u8") } else { id.to_string() };
    let id = match capture {
        _ if !grammar.uses_self(action) => id,
        Capture::Try(_) | Capture::MatchTime(_) => format!("self.state.log({id}, {arguments})"),
        _ => format!("self.state.pass({id})"),
    };
    Some((parameters, format!("{{ {call}{id}, {arguments}) }}")))
}

impl fmt::Display for Spelling<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (grammar, tokens) = (self.grammar, Spelling { in_text: false, ..*self });
        write!(f, "#[input({})] ", self.input())?;
        if let Some(blanks) = grammar.skip {
            write!(f, "{}", tokens.mark(Mark::Skip(Some(blanks))))?;
        }
        if let Some(ranges) = grammar.word {
            write!(f, "#[word({})] ", tokens.spell(&Pattern::class(ranges, false)))?;
        }
        let (mut strings, mut rules) = (String::new(), String::new());
        for (index, rule) in grammar.rules.iter().enumerate() {
            let head = tokens.head(index, rule);
            if self.in_text && grammar.fits_text(rule) {
                strings += &format!("    {head}; {:?}\n", format!("r{index} <- {}", self.body(index, rule)));
            } else {
                rules += &format!("    {head} <- {}\n", tokens.body(index, rule));
            }
        }
        let is_used = |text: &str| strings.contains(text) || rules.contains(text);
        let borrowed = if is_used("borrowed") { "    borrowed: () = Other.rule();\n" } else { "" };
        let fields = if grammar.is_dynamic { ";" } else { " { pub state: State }" };
        writeln!(f, "pub struct Random{fields}\n{borrowed}{strings}{rules}{COMMON_RULES}")?;
        for (blanks, name) in SPACED.iter().enumerate().filter(|(_, name)| is_used(name)) {
            writeln!(f, "    {}{name}<p> <- p", tokens.mark(Mark::Skip(Some(blanks))))?;
        }
        if is_used("recovered") {
            writeln!(f, "    #[recover(q)] recovered<p, q> <- p")?;
        }
        if is_used("unless") {
            writeln!(f, "    unless<p>(m: usize) <- %if(m != 1) p")?;
        }
        if ["=g", "=h", "{:g:", "{:h:"].into_iter().any(is_used) { writeln!(f, "    {GROUPS}") } else { Ok(()) }
    }
}

impl Spelling<'_> {
    pub(super) fn input(&self) -> &'static str {
        if self.grammar.on_bytes { "[u8]" } else { "str" }
    }

    fn mark(&self, mark: Mark) -> String {
        match mark {
            Mark::Skip(Some(blanks)) => format!("#[skip({})] ", self.spell(&self.grammar.blanks[blanks])),
            Mark::Skip(None) => "#[skip] ".into(),
            Mark::Token | Mark::Foreign => "#[token] ".into(),
        }
    }

    fn head(&self, index: usize, rule: &Rule) -> String {
        let flags = [
            (rule.is_memo, "#[memo] "),
            (rule.is_left_recursive, "#[left_recursive] "),
            (rule.has_label, "#[label(\"a rule\")] "),
            (index == 0, "pub "),
        ];
        let flags: String = flags.iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| *flag).collect();
        let ty = rule.ty.as_ref().map(|ty| format!(": {}", self.ty(ty))).unwrap_or_default();
        let recovery = rule.recovery.as_ref().map(|recovery| format!("#[recover({})] ", self.spell(recovery)));
        let parameters = match rule.parameters {
            Parameters::None => String::new(),
            Parameters::Number => "(k: usize)".into(),
            Parameters::NumberAndText => format!("(k: usize, t: &{})", self.input()),
        };
        format!(
            "{}{}{flags}r{index}{parameters}{ty}",
            recovery.unwrap_or_default(),
            rule.mark.map(|mark| self.mark(mark)).unwrap_or_default()
        )
    }

    fn body(&self, index: usize, rule: &Rule) -> String {
        let Pattern::Operators(alternatives, levels) = &rule.body else { return self.spell(&rule.body) };
        let mut open = None;
        let spelt = alternatives.iter().zip(levels).map(|(alternative, level)| match *level {
            Some(level @ Level { number, fixity, is_named }) if open.replace(level) != Some(level) => {
                let mark = match fixity {
                    Fixity::Left => "left",
                    Fixity::Right => "right",
                    Fixity::Nonassoc => "nonassoc",
                    Fixity::Prefix => "prefix",
                    Fixity::Postfix => "postfix",
                };
                let name = if is_named { format!("(r{index}_{number})") } else { String::new() };
                format!("#[{mark}{name}] {}", self.spell(alternative))
            }
            _ => self.spell(alternative),
        });
        join(spelt, "\n        / ")
    }

    fn ty(&self, ty: &Ty) -> String {
        let input = self.input();
        match ty {
            Ty::Slice => format!("&'i {input}"),
            Ty::Cow => format!("Cow<'i, {input}>"),
            Ty::Offset => "usize".into(),
            Ty::Span => "std::ops::Range<usize>".into(),
            Ty::Number(primitive) => primitive.to_string(),
            Ty::String => "String".into(),
            Ty::Tuple(parts) => format!("({})", join(parts.iter().map(|part| self.ty(part)), ", ")),
            Ty::Vec(item) => format!("Vec<{}>", self.ty(item)),
            Ty::Option(inside) => format!("Option<{}>", self.ty(inside)),
        }
    }

    /// The byte that `text` is, if it is one of those that are spelt in hexadecimal.
    fn in_hexadecimal(&self, text: &str) -> Option<u8> {
        text.parse().ok().map(|unit: char| unit as u8).filter(|byte| self.grammar.has_hexadecimal && byte % 3 != 2)
    }

    /// The arguments of a call that passes on those of `rule`, if that has any.
    fn passed_on(&self, rule: usize) -> String {
        self.grammar.rules[rule].parameters.passed_on().map(|arguments| arguments.to_string()).unwrap_or_default()
    }

    fn quote(&self, text: &str, quote: char) -> String {
        if self.in_text {
            self.grammar.text_literal(text)
        } else if let Some(byte) = self.in_hexadecimal(text) {
            format!("{byte:#04x}")
        } else if self.grammar.on_bytes {
            format!("b{quote}{}{quote}", Vec::from_iter(text.chars().map(|unit| unit as u8)).escape_ascii())
        } else {
            format!("{quote}{}{quote}", text.escape_debug())
        }
    }

    pub fn spell(&self, pattern: &Pattern) -> String {
        let all = |parts: &[Pattern], separator| join(parts.iter().map(|part| self.spell(part)), separator);
        match pattern {
            Pattern::Literal { text, any_case: true } if !self.in_text && self.in_hexadecimal(text).is_some() => {
                format!("b\"\\x{:02x}\"i", self.in_hexadecimal(text).unwrap())
            }
            Pattern::Literal { text, any_case } => self.quote(text, '"') + if *any_case { "i" } else { "" },
            Pattern::Class { ranges, negated } if self.in_text => {
                let members: String = ranges.iter().flat_map(|&(low, high)| [low, '-', high]).collect();
                format!("[{}{members}]", if *negated { "^" } else { "" })
            }
            Pattern::Class { ranges, negated } => {
                let range =
                    |&(low, high): &(char, char)| join([low, high].map(|end| self.quote(&end.to_string(), '\'')), "-");
                format!("[{}{}]", if *negated { "^ " } else { "" }, join(ranges.iter().map(range), " "))
            }
            Pattern::Spelt(spelling, _) => spelling.to_string(),
            Pattern::Instance(name, arguments, expansion) => {
                let given = if let Pattern::With(given, _) = **expansion { given.to_string() } else { String::new() };
                format!("({name}<({})>{given})", all(arguments, "), ("))
            }
            Pattern::With(arguments, call) => {
                let Pattern::Call(rule) = **call else { unreachable!("spelt by its template") };
                format!("r{rule}{arguments}")
            }
            Pattern::Condition(condition) => condition.to_string(),
            Pattern::NotAfter(class) => format!("(!< {})", self.spell(class)),
            Pattern::Within(sides) => format!("({})", all(&sides[..], " |> ")),
            Pattern::Number(format) => format!("%{{{}}}", format.0),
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
            Pattern::Predicate { body, negated } => {
                format!("({}{})", if *negated { '!' } else { '&' }, self.spell(body))
            }
            Pattern::Label { body, recovery: Some(rule) } => format!("({}^r{rule})", self.spell(body)),
            Pattern::Label { body, recovery: None } => format!("({}^\"thrown\")", self.spell(body)),
            Pattern::Counted(body, count) => format!("({}^({}))", self.spell(body), count.spelling),
            Pattern::Overlapping(_, body) => self.spell(body),
            Pattern::Keyword => "%keyword".into(),
            Pattern::Marked(..) | Pattern::Recover(_) | Pattern::Operators(..) => {
                unreachable!("spelt by what holds it")
            }
            Pattern::Operand(rule, Operand::Named(level)) => format!("r{rule}_{level}{}", self.passed_on(*rule)),
            Pattern::Call(rule) | Pattern::Operand(rule, _) => format!("r{rule}{}", self.passed_on(*rule)),
            Pattern::Capture(capture, body) => self.capture(capture, body),
        }
    }

    fn capture(&self, capture: &Capture, body: &Pattern) -> String {
        let inside = self.spell(body);
        match *capture {
            Capture::Text => format!("{{ {inside} }}"),
            Capture::Position => "{}".into(),
            Capture::Span => format!("{{@ {inside} @}}"),
            Capture::Group => format!("{{: {inside} :}}"),
            Capture::Named(name) => format!("{{:{name}: {inside} :}}"),
            Capture::Table(_) => format!("{{| {inside} |}}"),
            Capture::Lend(_) => format!("({{| {inside} |}} ->> gather)"),
            Capture::Substitution => format!("{{~ {inside} ~}}"),
            Capture::Template(text) => format!("({inside} -> {text:?})"),
            Capture::Nth(number) => format!("({inside} -> {number})"),
            Capture::Query if self.grammar.is_dynamic => format!("({inside} -> look_up)"),
            Capture::Block if self.grammar.is_dynamic => format!("({{| {inside} |}} -> gather)"),
            Capture::Query => format!("({inside} -> [TABLE])"),
            Capture::Block => {
                let variables = self.grammar.variables(body).into_iter().map(|name| self.variable(name, body));
                format!("({inside} -> {{ record(0, &[{}]) }})", join(variables, ", "))
            }
            Capture::Size { may_fail: false } => format!("({inside} -> size)"),
            Capture::Size { may_fail: true } => format!("({inside} ->? checked_size)"),
            Capture::Apply(_) => format!("({inside} -> {})", self.function(capture, "")),
            Capture::Try(_) => format!("({inside} ->? {})", self.function(capture, "")),
            Capture::MatchTime(_) => format!("({inside} => {})", self.function(capture, "first, ")),
            Capture::Accumulate(_) => format!("({inside} >> {})", self.function(capture, "first, ")),
            Capture::Fold(_) => format!("({inside} ~> {})", self.function(capture, "first, ")),
        }
    }

    /// A reference to a variable of a block over `body`, as an `Option` whether or not its group may be absent. Its type
    /// is spelt out, since Rust has to infer it where a closure's value and a rule's share the name.
    fn variable(&self, name: &str, body: &Pattern) -> String {
        let ty = if name == "x" { format!("&{}", self.input()) } else { "String".into() };
        if self.grammar.always_sets(body, name) {
            format!("&Some::<{ty}>({name})")
        } else {
            format!("&std::convert::identity::<Option<{ty}>>({name})")
        }
    }

    fn function(&self, capture: &Capture, first: &str) -> String {
        if self.in_text || self.grammar.is_dynamic {
            return self.named_function(capture).unwrap().0;
        }
        let (parameters, body) = action_parts(self.grammar, capture, "").unwrap();
        format!("|{first}{parameters}| {body}")
    }
}
