use pegsmith::grammar;

grammar! {
    struct Counts;
    pub empty <- 'a'^()
    pub reversed <- 'a'^(4..2)
    pub nullable <- ('a'?)^(2)
    pub text <- {:n: %d :} 'a'^(n)
    pub unsure <- {:n: digit :}? 'a'^(n)
    pub apart <- {:n: digit :} twice<'a'^(n)>
    twice<p> <- p p
    digit: u8 <- %d ->? str::parse
}

grammar! {
    #[input([u8])]
    struct Bytes;
    pub greek <- %{Greek}
}

grammar! {
    struct Names;
    pub a <- %{Klingon} b c
    b <- %{}
    c: u8 = Counts.text()
}

grammar! {
    struct Untyped;
    pub a;
    "a <- b 'x'^(1 + 1)";
    b = Counts.text();
}

grammar! {
    struct Types;
    pub float <- 'a'^(1.5)
    pub owned <- {:n: name :} 'a'^(n.len())
    name: String <- %a+
    pub plain: usize <- %a+ ->? str::len
    pub borrowed <- other
    other: () = "text";
}

fn main() {}
