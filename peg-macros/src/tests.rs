//! Whatever it is given, the compiler answers with code or with errors: it never panics, and its output stays in
//! bounds.

use fastrand::Rng;
use proc_macro2::TokenStream;

/// Less than the Rust compiler gives a macro.
const STACK: usize = 6 << 20;

/// The expansion of the macro call with these contents, if Rust could lex them.
pub fn expand(source: &str) -> Option<String> {
    let work = || Some(crate::expand::expand(format!("[runtime] {source}").parse::<TokenStream>().ok()?).to_string());
    let outcome = std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).unwrap().join()
    });
    outcome.unwrap_or_else(|_| panic!("the compiler panicked on {source}"))
}

fn is_refused(expansion: &str) -> bool {
    expansion.contains("compile_error")
}

fn seeds() -> std::ops::Range<u64> {
    let setting = |name, default| std::env::var(name).map_or(default, |text: String| text.parse().unwrap());
    let first = setting("PEGSMITH_SEED", 0);
    first..first + setting("PEGSMITH_GRAMMARS", 500)
}

fn pick<'a>(rng: &mut Rng, options: &'a str) -> &'a str {
    rng.choice(Vec::from_iter(options.split('¦'))).unwrap()
}

/// A pattern that either spelling can read, made with no regard for its meaning.
fn pattern(rng: &mut Rng, depth: usize) -> String {
    const LEAVES: &str = "a¦b¦c¦a¦b¦'x'¦'y'¦'x'¦\"xy\"¦\"\"¦\"x\"i¦.¦[a-z]¦[^x]¦%d¦%name¦=g¦{}¦{ . }¦{ 'x' }¦!.¦!\"\"¦%keyword¦tight¦lent";
    const FORMS: &str = "( @ @ )¦( @ @ )¦( @ @ @ )¦( @ / @ )¦( @ / @ )¦( @ / @ / @ )¦@ ?¦( 'x' @ ) *¦@ +¦@ ^0¦@ ^1¦@ ^2¦@ ^+2¦\
        @ ^-0¦@ ^-2¦@ ^b¦@ ^oops¦( & @ )¦( ! @ )¦{ @ }¦{: @ :}¦{:g: @ :}¦{:h: @ :}¦{| @ |}¦{~ @ ~}¦{| @ |} ->> f¦@ -> 0¦\
        @ -> 1¦@ -> 2¦@ -> \"%1\"¦@ -> \"k\"¦@ -> f¦@ -> f¦@ -> [T]¦@ -> {}¦@ => f¦( {} @ >> f )¦( @ >> f )¦( @ ~> f )¦\
        ( ( {} @ ) ~> f )¦t< @ >¦{@ @ @}¦@ ->? f¦@ ^(2..)¦@ ^(g)¦( {:g: b :} @ ^(g) )";
    if depth == 0 || rng.u8(..6) == 0 {
        return pick(rng, LEAVES).into();
    }
    let form = pick(rng, FORMS);
    let filled = |piece: &str| if piece == "@" { pattern(rng, depth - 1) } else { piece.into() };
    Vec::from_iter(form.split(' ').map(filled)).join(" ")
}

/// The body of `rule` as an operator table.
fn table(rng: &mut Rng, rule: &str) -> String {
    const LEVELS: &str = "#[left] $ @ $¦#[left] ( $ '+' $ ) -> f¦#[right] {@ $ @ $ @} ->? f¦#[nonassoc] {| $ ( ',' $ ) + |}¦\
        #[prefix] @ $¦#[postfix] ( $ '!' @ ) -> f¦#[postfix] $ ( '!' @ ) >> f¦#[postfix] {~ {:g: $ :} '!' ~}¦@";
    let levels =
        Vec::from_iter((0..rng.usize(1..6)).map(|_| pick(rng, LEVELS).replace('$', rule))).join(" / ") + " / @";
    Vec::from_iter(levels.split(' ').map(|piece| if piece == "@" { pattern(rng, 1) } else { piece.into() })).join(" ")
}

fn grammar(rng: &mut Rng) -> String {
    const OPTIONS: &str = "¦¦#[left_recursive]¦#[left_recursive]¦#[left_recursive]¦#[memo]¦#[memo] #[left_recursive]¦#[label(\"l\")]¦#[token]¦#[skip]¦#[skip('y' / b)]";
    const TYPES: &str = "¦¦¦: T¦: T¦: ()¦: Vec<(T, &'i str)>¦: Option<(T, T)>¦: (T, Vec<T>)¦: Cow<'i, str>";
    let (in_text, mut heads, mut text) = (rng.u8(..4) == 0, String::new(), String::new());
    for name in ["pub a", "b", "c"] {
        let depth = rng.usize(1..5);
        let body = if rng.u8(..8) == 0 { table(rng, &name[name.len() - 1..]) } else { pattern(rng, depth) };
        let head = format!("{} {name} {}", pick(rng, OPTIONS), pick(rng, TYPES));
        if in_text {
            heads += &format!("{head} ; ");
            text += &format!("{} <- {body}\n", &name[name.len() - 1..]);
        } else {
            text += &format!("{head} <- {}\n", body.replacen("-> f", "-> { (g, h) }", rng.usize(..2)));
        }
    }
    text += &format!("t<p> <- {}", pattern(rng, 2).replace("'y'", "p").replace(" c ", " p "));
    let header = pick(rng, "struct G ;¦#[input([u8])] struct G ;¦#[__unoptimised] pub struct G < 'i , T > { t : T }");
    let blanks = pick(rng, "¦¦#[skip(' ')]¦#[word(%w)]¦#[skip(%s / '#' c ^oops)] #[word([a-z])]");
    let rules = if in_text { format!("{heads} r#\" {text} \"#") } else { text };
    format!("{blanks} {header} {rules} lent: T = H.h(); levels <- #[left(tight)] levels '+' levels / 'x'")
}

#[test]
fn grammars_made_with_no_regard_for_meaning() {
    let expansions = seeds().map(|seed| expand(&grammar(&mut Rng::with_seed(seed))).unwrap());
    let accepted = expansions.filter(|expansion| !is_refused(expansion)).count();
    assert!((seeds().count() / 20..seeds().count()).contains(&accepted), "{accepted} were accepted");
}

#[test]
fn mutated_grammars() {
    const SLIPS: &str = "<-¦<¦>¦->¦<~¦~>¦::¦:¦;¦,¦#¦#[]¦pub¦pub(crate)¦|¦||¦move¦self¦self.¦%¦%(x)¦^¦-¦=¦/¦()¦[]¦{}¦{:¦:}¦(¦)¦[¦]¦\
        '¦\"¦\\¦\\999¦--¦\n¦\r¦é¦😎¦ε¦_¦r#type¦Self¦i¦file¦0¦4294967295¦1.5¦'a¦b'x'¦c\"x\"¦[a-]¦[%]¦[^]¦[%a::b-]¦where¦struct¦const¦ ¦#[left]¦#[token]¦{@¦@}¦^(¦..¦%{¦->?";
    let mut refused = 0;
    for seed in seeds() {
        let mut rng = Rng::with_seed(seed);
        let source = grammar(&mut rng);
        let mut pieces = Vec::from_iter(source.split_inclusive([' ', '<', '[', '%', '^', ':']));
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..pieces.len());
            let slip = if rng.bool() { pick(&mut rng, SLIPS) } else { pieces[rng.usize(..pieces.len())] };
            pieces.splice(at..at + rng.usize(..2), [slip]);
        }
        refused += usize::from(expand(&pieces.concat()).is_some_and(|expansion| is_refused(&expansion)));
    }
    assert!(refused > seeds().count() / 4, "only {refused} reached the compiler and were refused");
}

#[test]
fn mistakes_in_a_file_give_its_name_and_line() {
    let path = std::env::temp_dir().join(format!("pegsmith-{}.peg", std::process::id()));
    let cases: [(&[u8], &str); 5] = [
        (b"\xef\xbb\xbfa <- b\r\nb <- '\xc3\xa9' c\r\n", ".peg:2:10:"),
        (b"a <- b -- comment\rb <- c\r", ".peg:2:6:"),
        (b"\xff\xfea\0", "is UTF-16; save it as UTF-8"),
        (b"a <- b\nb <- '\xe9'", "line 2 has the byte 0xe9"),
        (b"", "`a` is declared but never defined"),
    ];
    for (contents, message) in cases {
        std::fs::write(&path, contents).unwrap();
        let expansion = expand(&format!("struct G; pub a; file {path:?};")).unwrap();
        std::fs::remove_file(&path).unwrap();
        assert!(expansion.contains(message) && expansion.matches("compile_error").count() == 1, "{expansion}");
    }
}

/// Rules `r0` to `r{count}`, in each of which `@` is the next.
fn chain(count: usize, head: &str, rule: &str, last: &str) -> String {
    let rules = (0..count)
        .map(|index| format!("{}\n", rule.replace('$', &format!("r{index}")).replace('@', &format!("r{}", index + 1))));
    format!("struct G; pub {head}\n{} r{count} {last}", String::from_iter(rules))
}

fn nest(depth: usize, open: &str, inside: &str, close: &str) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

fn list(count: usize, item: &str, separator: &str) -> String {
    Vec::from_iter((0..count).map(|index| item.replace('$', &index.to_string()))).join(separator)
}

#[test]
fn large_grammars_expand_in_proportion() {
    let rule = |ty: &str, body: String| format!("struct G; pub a {ty} <- {body}");
    let grammars = [
        chain(1000, "a <- r0", "$ <- @", "<- 'z'"),
        chain(300, "a <- r0", "$ <- 'x' @ / 'y'", "<- 'z' r0"),
        chain(200, "a: T <- r0", "$: T <- @ -> f / 'x' -> g", ": T <- '(' r0 ')'"),
        chain(200, "a: T <- r0", "$ <- 'x' @", "<- { . }"),
        chain(1000, "a: T <- r0", "$ <- 'x' @", "<- {}"),
        chain(20, "a: T <- r0", &format!("$ <- {}", nest(90, "{: 'x' ", "@", ":}")), "<- {}"),
        chain(100, "a <- r0", "$ <- @ @", "<- 'z'"),
        chain(2, "a: T <- r0 -> f", &format!("$ <- {}", nest(45, "('x' (", "@ -> f", ")? -> g / 'y')")), "<- {}"),
        chain(5, "a: T <- r0 -> f", &format!("$ <- {}", nest(48, "('x' ", "@", " / 'y' -> g)")), "<- . -> g"),
        chain(100, "a <- r0", "$ <- @ 'x' / @ 'y'", "<- 'z'"),
        chain(100, "a: Vec<T> <- {| r0 |}", "$ <- @ @", "<- { . }"),
        chain(100, "a: T <- {| r0 |} -> f", "$ <- @ @", "<- . -> g"),
        chain(100, "a: T <- r0 -> f", "$ <- @ 'x' / @ 'y'", "<- . => g"),
        chain(100, "a: T <- {~ r0 ~}", "$ <- @ @", "<- . -> g"),
        chain(100, "a: T <- {} r0", "$ <- @ 'x' / @", "<- . >> g"),
        chain(100, "a: T <- r0 -> { x }", "$ <- @ @", "<- {:x: . :}"),
        chain(40, "a <- r0<'x'>", "$<p> <- @<(p p)>", "<p> <- p"),
        chain(20, "a: T <- r0", "#[left_recursive] $: T <- ($ '+' @) -> f / @", ": T <- '(' r0 ')'"),
        rule("", list(1000, "\"key$;\"", " / ")),
        rule(": T", list(1000, "\"key$;\" -> { $ }", " / ")),
        rule("", list(500, "'a' [bc]?", " ")),
        rule("", "('a'^4294967295)^4294967295 'b'^+4294967295 [cd]^-4294967295".into()),
        rule(": Vec<T>", "{| ({ . }^4294967295)^4294967295 |}".into()),
        rule("", nest(60, "('a' ", "'b'", ")*")),
        rule(": T", nest(60, "{| ('a' ", "{}", ")* |}")),
        rule(": T", format!("{{}} {}", nest(30, "('a' >> f ", "'b'", " 'c')*"))),
        rule(": T", format!("{{}} {}", nest(30, "('a' ", "'b' >> f", " 'c' / 'd')"))),
        rule(": T", format!("{} ~> f", nest(10, "(", "{ . }", "'a')+"))),
    ];
    for source in grammars {
        let expansion = expand(&source).unwrap();
        assert!(!is_refused(&expansion) && expansion.len() < 20_000 + 400 * source.len(), "{source}");
    }
}

#[test]
fn boundless_grammars_are_refused() {
    let rule = |body: String| format!("struct G; pub a: T <- {body}");
    let text = |body: String| format!("struct G; pub a: T; r#\"a <- {body}\"#");
    let grammars = [
        (rule(nest(1000, "(", "'a'", ")")), "nested over"),
        (text(nest(20_000, "(", "'a'", ")")), "nested over"),
        (text(nest(2000, "( b <- ", "'a'", ")")), "nested over"),
        (text(nest(20_000, "!", "'a'", "")), "nested over"),
        (text(nest(20_000, "", "'a'", "?")), "nested over"),
        (rule(nest(30, "((", "{ . }", "'a')+ ~> f)")), "multiply"),
        (rule(nest(30, "(", "{ . } => f", " -> g)^2 -> 1")), "multiply"),
        (rule("(({}^200)^200)^200".into()), "over 256 values"),
        (chain(100, "a: T <- r0", "$ <- @ @", "<- {}"), "over 256 values"),
        (chain(100, "a: T <- r0", "$ <- (@ @)?", "<- {}"), "too large"),
        (chain(1000, "a: T <- r0 -> f", "$ <- 'x' @", "<- . -> f"), "too many rules"),
        (chain(1000, "a: T <- {} r0", "$ <- 'x' @", "<- . >> f"), "too many rules"),
        (chain(9, "a: T <- r0 -> f", &format!("$ <- {}", nest(90, "", "@", " -> f")), "<- {}"), "too many rules"),
        (chain(9, "a: T <- r0 -> f", &format!("$ <- {}", nest(60, "{| ('x' ", "@ -> f", ")* |}")), "<- {}"), "too"),
        (format!("struct G; pub a: {} <- .", nest(5000, "Vec<", "T", ">")), "nested over"),
        (chain(1000, "a <- r0", "$ <- @ 'x'", "<- r0"), "left recursion"),
        (chain(30, "a <- r0", "#[left_recursive] $ <- @ 'x' / @ 'y' / $ 'z'", "<- r0 / 'n'"), "too many rules"),
        (chain(30, "a <- r0<'x'>", "$<p> <- @<(p 'a')> @<(p 'b')>", "<p> <- p"), "expands"),
        (rule(list(65, "{:g$: . :} =g$", " ")), "64 names"),
    ];
    for (source, cause) in grammars {
        let expansion = expand(&source).unwrap();
        assert!(expansion.contains(cause), "{source:.300}");
    }
}
