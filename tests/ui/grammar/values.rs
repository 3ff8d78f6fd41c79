use pegsmith::grammar;

grammar! {
    struct Types;
    pub public <- { %a+ }
    pub cached: &'i str <- word
    #[memo]
    word <- { %a+ }
    pub cyclic: Vec<&'i str> <- words
    words <- { %a+ } (' ' words)?
}

grammar! { struct First; word <- { %a+ } }

grammar! {
    struct Counts;
    pub unlike: &'i str <- { 'a' } / { 'b' } { 'c' }
    pub third: &'i str <- ({ 'a' } { 'b' }) -> 3
    pub unbound: String <- { 'a' } { 'b' } -> "%2%1"
    pub many: usize <- { . }^300 -> 1
    pub unaligned: Vec<(&'i str, &'i str)> <- {| { . }^301 { . } |}
    pub recovered: &'i str <- { 'a' }^skip
    skip <- .*
    pub dropped <- ({ 'a' } -> 2) -> 0
    pub both: String <- ({ 'a' } -> "%2") ({ 'b' } -> "%3")
}

grammar! {
    struct Accumulators;
    pub lone: u32 <- ('+' number >> add)*
    pub moving: (u32, Vec<u32>) <- number (number >> add number)*
    pub varying: Vec<u32> <- {| number* number >> add |}
    pub recursive: u32 <- number more
    more <- ('+' number >> add more)?
    pub fold: u32 <- number* ~> add
    number: u32 <- %d -> |_| { 1 }
}

grammar! {
    struct Groups;
    pub not_a_struct: Vec<&'i str> <- {| {:key: %a+ :} |}
    pub clash: Entry<'i> <- {| {:items: %a+ :} { %d } |}
    pub lent: usize <- {| {:key: %a+ :} { %d } |} ->> count
}

grammar! {
    struct Limits;
    pub doubling: usize <- (((((((((((((('a' -> f)^2 -> f)^2 -> f)^2 -> f)^2 -> f)^2 -> f)^2 -> f)^2 -> f)^2 -> f)^2 -> f)^2 -> f)^2 -> f)^2 -> f)^2) -> f
    pub wide: usize <- (({ . }^100)?)^100 -> f
}

struct Entry<'i> {
    items: &'i str,
}

fn main() {
    let _ = Types.public().parse("a").unwrap().len();
}
