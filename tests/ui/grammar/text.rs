use pegsmith::grammar;

grammar! {
    struct Syntax;
    r#"
        start    <- bar / open / block / query / class / misspelt
        bar      <- 'a' | 'b'
        open     <- ('a' 'b'
        block    <- 'a' -> { 1 }
        query    <- 'a' -> [1]
        misspelt <- 'é'	strat
        class    <- [z-a]
        large    <- 'a'^99999999999
        typed    <- 'a'
        pub public <- 'a'
        literal  <- "never closed
    "#
}

grammar! {
    #[input([u8])]
    struct Bytes;
    r"
        code  <- '\300'
        class <- [a-z
    "
}

grammar! {
    struct Declarations;
    pub word;
    pub nubmer: u32;
    pub letter;
    pub letter;
    "word <- {%a+}  number <- %d+  letter <- %a"
}

grammar! { struct Twice; "first <- 'text'" "first <- 'text'" }

grammar! { struct Missing; pub start; file "no/such.peg"; }
grammar! { struct Folder; pub start; file "."; }

fn main() {
    let _ = Missing.start().parse("a");
}
