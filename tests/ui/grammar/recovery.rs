use pegsmith::grammar;

grammar! {
    struct Attributes;
    #[recover]
    pub bare <- 'a'
    #[recover(';')]
    #[recover('}')]
    pub twice <- 'a'
    #[recovery(';')]
    pub misspelt <- 'a'
    #[recover(rest_of_lin)]
    pub unknown <- 'a'
    _rest_of_line <- [^ '\n']*
}

grammar! {
    #[recover(';')]
    struct OnTheStruct;
    pub a <- 'a'
}

grammar! {
    struct Counts;
    pub pairs: Vec<(&'i str, &'i str)> <- {| pair* |}
    #[recover([^ ';']* ';')]
    pair <- { %a } '=' { %d } ';'
}

grammar! {
    struct Types;
    #[recover([^ ';']* ';')]
    pub number: u8 <- %d ->? str::parse ';'
}

fn main() {}
