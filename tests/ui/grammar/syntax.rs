use pegsmith::grammar;

grammar! {
    struct Rules;
    pub bar <- 'a' | 'b'
    pub semicolon <- 'a';
    pub tilde <- 'a' ~ 'b'
    pub equals = 'a'
    pub headless: u8 'a'
    pub typeless: <- 'a'
    pub dollar <- $(%d+)
    pub named: u8 <- n:equals -> { n }
    pub inner: u8 <- (n:equals) -> { n }
    pub rule foreign() -> u8 = 'a'
    pub commented <- 'a' # remark
    pub parameters<p, p> <- p
    pub unclosed<p <- p
    pub last <- bar semicolon tilde equals headless typeless foreign
}

grammar! {
    struct Patterns;
    pub suffix <- "a"x
    pub float <- 1.5
    pub bytes <- b"\xff"
    pub negation <- 'a' !
    pub count <- 'a'^+
    pub caret <- 'a'^*
    pub large <- 'a'^99999999999
    pub range <- 'a'..='z'
    pub unbracketed <- 'a'-'z'
    pub sourceless: u8 <- -> { 1 }
    pub braces <- %d{2,3}
    pub reference <- 'a' = 'b'
    pub percent <- % 'a'
    pub nothing <- %()
    pub table <- {| 'a' }
    pub angle <- <~ 'a'
    pub arguments <- list<'a' ; 'b'>
    pub accumulator: u8 <- {} list<'a' >> add>
    list<p> <- p+
}

grammar! {
    struct Actions;
    pub missing: u8 <- 'a' ->
    pub bare: usize <- %a+ -> |word| word.len()
    pub bars: usize <- (%a+ -> |word { word.len() })
    pub generic: u8 <- (%a+ -> convert::<u8)
    pub query: u8 <- %a+ -> []
    pub template: String <- %d+ -> "100%"
    pub lent: usize <- { %d }+ ->> count
    pub block: u8 <- %d+ => { 1 }
    pub constant: bool <- "yes" -> true
    pub open_type: Vec<u8 <- 'a'
    pub broken_type: &'i <- 'a'
    pub broken_head: u8 <- 'a' -> |a b| { 1 }
}

grammar! {
    struct Classes;
    pub empty <- [ ]
    pub reversed <- [z-a]
    pub signs <- [+ - /]
    pub byte <- [a-b'x']
    pub open <- [a-%d]
    pub dots <- ['a'..='z']
    pub posix <- [[:alpha:]]
    pub lifetime <- ['a]
    pub c_string <- [c"d"]
}

grammar! {
    #[input([u8])]
    struct Bytes;
    pub accent <- ['é']
}

fn main() {
    let _ = Rules.last().parse("a");
    let _: Result<usize, _> = Actions.bare().parse("a");
}
