//! An editor that has expanded the macro, and followed its path to the runtime, finds the wrong type here.

renamed::grammar! { struct Flags; pub flag: bool <- "true"i -> { true } / "false"i -> { false } }

fn main() {
    let _flag: Option<char> = Flags.flag().parse_opt("true");
}
