#![deny(deprecated)]
use pegsmith::grammar;

grammar! {
    #[skip(%s)]
    struct Forgotten;
    pub all <- number name word quoted line
    number <- %d+
    name <- %a %w
    word <- "if" !%w
    quoted <- '"' (!'"' .)* '"'
    line <- 'x' end
    #[token] end <- '\n'
}

// None of these is a slip.
grammar! {
    #[skip(%s)]
    struct Sound;
    pub all <- digit+ ('+' / '-')* text !. / lines
    #[token] digit <- %d
    #[token] text <- '"' (end / letters)* '"'
    #[skip(' ')] lines <- 'x' end
    end <- '\n'
    letters <- %a+
}

grammar! {
    struct Idle;
    #[skip] pub a <- 'a' 'b'
}

grammar! {
    #[skip]
    #[word(%w+)]
    #[token]
    struct Misplaced;
    #[token] #[skip(' ')] pub a <- b c d
    #[word(%w)] b <- 'b'
    #[token(' ')] c <- 'c'
    #[skip(blank | '#')] d <- 'd'
}

grammar! {
    #[skip(blnak)]
    #[word(%char::is_alphabetic)]
    struct Unknown;
    pub a <- 'a'
    blank <- ' '
}

fn main() {}
