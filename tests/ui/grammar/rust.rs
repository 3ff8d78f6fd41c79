use pegsmith::grammar;

fn double(number: u32) -> u32 {
    number * 2
}

struct Point {
    x: u32,
    y: u32,
}

struct Tree;

grammar! {
    struct Mistyped;
    pub argument: u32 <- %d+ -> double
    pub result: u32 <- %d+ -> str::len
    pub in_closure: u32 <- %d+ -> |digits| { digits.len() }
    pub in_block: u32 <- 'a' -> { "one" }
    pub arity: u32 <- (number ',' number) -> double
    pub undefined: u32 <- number -> triple
    pub unconverted: u32 <- { %d+ }
    pub flattened: Vec<(u32, Option<u32>)> <- {| (number ('=' number)? ';')* |}
    pub verdict: u32 <- %d+ => |_, digits| { digits.len() }
    pub accumulator: u32 <- number ('+' >> u32::wrapping_add)*
    pub piece: String <- {~ 'a' -> { Tree } ~}
    pub field: Point <- {| {:x: number :} {:z: number :} |}
    pub pattern <- %(1.5)
    pub class <- %digits
    pub variable: u32 <- {:first: number :} -> { frist }
    #[memo]
    pub cached: Tree <- 'a' -> { Tree }
    #[left_recursive]
    pub grown: Tree <- (grown '+') => |_, tree| { Some(tree) } / 'a' -> { Tree }
    number: u32 <- %d+ => |_, digits| { digits.parse() }
}

grammar! {
    struct InText;
    pub twice: u32;
    "twice <- %d+ -> double"
}

fn main() {}
