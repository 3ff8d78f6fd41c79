use pegsmith::grammar;

grammar! {
    struct Names;
    pub misspelt: u32 <- numbr
    pub unquoted <- null
    pub foreign <- ASCII_DIGIT+ EOI
    pub twice <- 'a'
    pub twice <- 'b'
    pub group <- {:tag: %a+ :} =tga
    pub no_group <- =fence
    pub tainted <- {:quote: . { . } :} =quote
    pub declared: u8;
    number: u32 <- %d+ -> |_| { 0 }
}

grammar! {
    struct Templates;
    pub few <- list<'a'>
    pub none <- list
    pub plain <- few<'a'>
    pub misspelt <- lsit<'a', ','>
    pub endless <- nest<'a'>
    pub exported<p> <- p
    list<item, separator> <- item (separator item)*
    nest<p> <- p / '(' nest<(p p)> ')'
}

grammar! { struct OnlyTemplates; list<p> <- p+ }

grammar! {
    struct Recursion;
    pub direct <- direct '+' 'n' / 'n'
    pub mutual <- call / 'n'
    call <- mutual "()"
    pub hidden <- ' '* 'x'? hidden
    pub peeking <- !peeking 'a'
    pub valued: u8 <- (valued '!') -> |n| { n } / 'n' -> { 0 }
}

grammar! {
    struct Loops;
    pub nested <- ('a'*)*
    pub through_rule <- blank+
    pub predicate <- (!'a')^+2
    pub trailing_slash <- ('a' / )*
    pub separated <- 'a' ** ','
    blank <- ' '?
}

grammar! {
    struct Memo;
    pub start <- open close
    #[memo]
    open <- {:fence: '='* :}
    #[memo]
    close <- =fence
}

fn main() {
    let _: Result<u32, _> = Names.misspelt().parse("1");
    let _ = Recursion.direct().validate("n");
}
