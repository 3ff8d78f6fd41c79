// Slips that would compile in silence, each beside correct grammars that are like it.
#![deny(warnings)]
use pegsmith::grammar;

grammar! {
    #[skip(' ')]
    #[word(%w)]
    pub struct Operators;
    pub hidden <- #[prefix] "not" hidden / #[left] hidden "is" hidden / hidden "is" "not" hidden / name
    pub postfix <- #[left] postfix is postfix / #[postfix] postfix is "not" "null" / #[prefix] "not" postfix / "null"
    pub signs <- #[left] signs '<' signs / signs '<' '-' signs / #[prefix] '-' signs / name
    pub ordered <- #[prefix] "not" ordered / #[left] ordered "is" "not" ordered / ordered "is" ordered / name
    pub guarded <- #[prefix] "not" guarded / #[left] guarded "is" !"not" guarded / guarded "is" "not" guarded / name
    pub unprefixed <- #[left] unprefixed "is" unprefixed / unprefixed "is" "not" unprefixed / name
    pub apart <- #[left] apart "is" apart / apart "IS"i "NOT"i apart / unary
    pub classes <- #[left] classes [<>] classes / classes '<' '-' classes / #[prefix] [+-] classes / name
    pub tokens <- #[prefix] kw<"not"> tokens / #[left] tokens kw<"is"> tokens / tokens kw<"is"> kw<"not"> tokens / name
    pub calls <- #[left] calls calls / #[postfix] calls '(' calls ')' / calls '.' name / '[' calls ']' / name
    unary <- "not" unary / '-' unary / name
    #[token] kw<word> <- word !%w
    is <- "is"
    #[token] name <- !%keyword %w+
}

grammar! {
    #[skip(%s)]
    pub struct Strings;
    pub spaced <- '"' (escape / plain)* '"'^"never closed"
    pub either <- {:quote: ['"' '\''] :} plain =quote
    #[token] pub glued <- '"' (escape / plain)* '"'
    pub nested: &'i str <- { 'b'? '"' plain } ('"' / !.)
    pub suffixed <- "b'" plain "'s"
    pub unbroken <- '"' word '"'
    pub quoted_name <- '`' name '`'
    pub setting <- name '=' plain
    #[token] word <- [^ ' ' '"']+
    #[token] escape <- '\\' .
    #[token] plain <- [^ '"' '\'' '\\']+
    #[token] name <- ![%s %d] [^ '`']+
}

grammar! {
    #[skip(' ')]
    #[word(%w)]
    pub struct Spaced;
    pub hex <- "0x" digits
    pub any_case: () <- ("0b"i / "0o"i) { digits }
    pub split <- '0' [xX] digits
    pub optional: &'i str <- { '-'? "0x"? } zeros? digits
    pub zero <- '0' digits
    pub jump <- "goto" digits
    pub colour <- '#' digits
    #[token] pub glued <- "0x" digits
    #[token] zeros <- [0]+
    #[token] digits <- %x+
}

grammar! {
    #[word(%w)]
    pub struct Unspaced;
    pub version <- 'v' %d+
    pub optional <- 'v' ('-' %d+)?
}

grammar! {
    pub struct Groups;
    pub out_of_rule: usize <- open =hashes
    pub out_of_capture: &'i str <- { {:mark: . :} } =mark
    pub too_early <- =late {:late: . :}
    pub next_turn <- (',' (=seen / {:seen: . :}))*
    pub from_outside <- {:own: . :} again
    pub sometimes <- again
    open: usize <- {:hashes: '#'* :} '"' {}
    again <- =own
}

grammar! {
    pub struct Classes;
    pub controls <- [0x00-0x1f]
    pub several <- [0x09 0xa0 0x3000]
    pub tab <- [0x9]
    pub points <- [U+0000-U+001F]
    pub radix <- [0xb] [U+2]
    pub fraction <- %d+ ["." %d+] [ "--" ]
    pub option <- [ "-" ] %d+
    pub padded <- [ '-' ] %d+
    pub either <- ["+" / "-"] %d+
    pub single <- ['-'] ["+-"] ["-"]* !["-"] [^"-"] [ ' ' ]
    pub in_text;
    r#"in_text <- ["-"] [#x30#x7e] ['"] ["'"] ["+" / "-"] ["." %d+] ["\"] ["/"]"#
}

grammar! {
    pub struct Editor { unit: &'static str }
    pub member <- [* % q]
    pub dot <- %self.unit . tail
    pub mended <- [* '%' q] %self.unit (.) tail %self.unit .
    tail <- 't'
}

fn main() {}
