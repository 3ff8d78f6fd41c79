use pegsmith::grammar;

grammar! {}
grammar! { pub digits <- %d+ }
grammar! { struct Unended pub digits <- %d+ }
grammar! { struct Tuple(u8); pub digits <- %d+ }
grammar! { struct Open<T; pub digits <- %d+ }
grammar! { struct Empty; }
grammar! { #[input(u16)] struct Wide; pub digits <- %d+ }
grammar! { #[memo] struct Misplaced; pub digits <- %d+ }

grammar! {
    struct Options;
    #[memo(1)]
    pub a <- 'a'
    #[memoize]
    pub b <- 'b'
    #[label = "a c"]
    pub c <- 'c'
    #[input([u8])]
    pub d <- 'd'
    #[silent]
    pub e <- 'e'
    /// Nothing follows.
}

fn main() {
    let _ = Unended.digits().parse("1");
    let _ = Options.e().parse("e");
}
