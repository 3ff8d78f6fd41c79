#![deny(deprecated)]
use pegsmith::grammar;

grammar! {
    struct Shapes;
    pub wrong <- #[left] '-' wrong / 'a'
    pub joining <- #[left] joining '+' joining / joining '!' / 'a'
    pub unmarked <- unmarked '+' unmarked / #[left] unmarked '*' unmarked / 'a'
    pub operand <- #[prefix] '(' operand ')' / 'a'
    pub open <- #[left] open "like" open ("escape" open)? / 'a'
    pub bare <- #[left] bare '+' bare
    pub empty <- #[postfix] empty '!'? / 'a'
    pub hidden <- #[left] hidden '+' hidden / call / 'a'
    #[left_recursive] call <- hidden "()"
}

grammar! {
    struct Marks;
    pub inside <- ('a' / #[left] inside '+' inside)
    pub misspelt <- 'a' / #[lefft] misspelt '+' misspelt
    pub argument <- #[left(1)] argument '+' argument / 'a'
    pub twice <- #[left(inside)] twice '+' twice / 'a'
    pub outside <- sums<'a'> term
    sums<p> <- #[left(term)] sums<p> '+' sums<p> / p
}

grammar! {
    struct Values;
    pub refusing: u8 <- #[left] (refusing '+' refusing) => |_, a, b| { a.checked_add(b) } / 'a' -> { 1 }
    pub early: u8 <- #[postfix] (early '[' early) ->? f ']' / 'a' -> { 1 }
    untyped <- #[left] (untyped '+' untyped) -> f / { 'a' }
    pub user: u8 <- untyped
}

grammar! {
    struct Twice;
    pub e <- #[left] e [+-] e / #[left] e ('*' / '-') e / #[left] e '+' '+' e / #[postfix] e '*' / 'a'
}

grammar! {
    struct Text;
    pub e;
    "e <- #[left] e '+' e / f";
    "f <- #[right] f '!'
        / 'a'";
}

fn main() {}
