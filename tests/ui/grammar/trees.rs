use pegsmith::grammar;

grammar! {
    #[tree(Syntax)]
    struct Colliding;
    pub pair <- key_value KeyValue
    key_value <- 'a'
    KeyValue <- 'b'
}

grammar! {
    struct Misplaced;
    #[tree]
    pub digits <- %d+
}

grammar! { #[tree] #[tree(Again)] struct Twice; pub digits <- %d+ }
grammar! { #[tree()] struct Nameless; pub digits <- %d+ }
grammar! { #[tree("Kind")] struct Quoted; pub digits <- %d+ }
grammar! { #[tree = "Kind"] struct Assigned; pub digits <- %d+ }
grammar! { #[tree(One, Two)] struct Several; pub digits <- %d+ }
grammar! { #[tree(Same)] struct Same; pub digits <- %d+ }

grammar! { struct Plain; pub digits <- %d+ }

fn main() {
    let _ = Plain.digits().tree("1");
    let _ = Plain.digits().complete("1");

    // A mistake in the grammar brings no further errors where it is used.
    let _ = Syntax::of(Colliding.pair().tree("ab").root()) == Some(Syntax::Pair);
    let _ = Quoted.digits().tree("1");
}
