//! A calculator: left recursion gives `-` and `/` their grouping, and labels word the errors.
//!
//! ```text
//! cargo run --example calculator -- '2 * (3 + 4) - sqrt(2) ^ 2'
//! ```

use std::io::{self, Write};
use std::{env, process::ExitCode};

pegsmith::grammar! {
    struct Calculator;

    pub formula: f64 <- __ sum (!.)^"expected an operator"

    #[left_recursive]
    sum: f64
        <- (sum sign<'+'> operand<product>) -> |a, b| { a + b }
         / (sum sign<'-'> operand<product>) -> |a, b| { a - b }
         / operand<product>

    #[left_recursive]
    product: f64
        <- (product sign<'*'> operand<factor>) -> |a, b| { a * b }
         / (product sign<'/'> operand<factor>) -> |a, b| { a / b }
         / factor

    factor: f64
        <- sign<'-'> operand<factor> -> |a| { -a }
         / atom (sign<'^'> operand<factor> >> f64::powf)?

    atom: f64 <- number __ / group / (function group^"expected `(`") -> |function, argument| { function(argument) }
    group <- sign<'('> sum sign<')'>^"expected an operator or `)`"
    number: f64 <- (%d+ ('.' %d+^"expected a digit")?) => |_, text| { text.parse() }
    function: fn(f64) -> f64 <- &%a (%a+ => |_, name| { function(name) })^"expected `sqrt`, `ln`, `sin` or `cos`" __

    operand<p> <- p^"expected a number, a function or `(`"
    sign<p> <- p __
    __ <- %s*
}

fn function(name: &str) -> Option<fn(f64) -> f64> {
    match name {
        "sqrt" => Some(f64::sqrt),
        "ln" => Some(f64::ln),
        "sin" => Some(f64::sin),
        "cos" => Some(f64::cos),
        _ => None,
    }
}

fn main() -> io::Result<ExitCode> {
    let words: Vec<_> = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let formula = words.join(" ");
    match Calculator.formula().parse(&formula) {
        Ok(value) => writeln!(io::stdout(), "{value}").map(|()| ExitCode::SUCCESS),
        Err(_) if words.is_empty() => writeln!(io::stderr(), "Usage: calculator FORMULA").map(|()| ExitCode::from(2)),
        Err(error) => writeln!(io::stderr(), "{}", error.report(&formula)).map(|()| ExitCode::FAILURE),
    }
}

#[test]
fn operators_group_as_in_mathematics() {
    for (formula, value) in [("10 - 3 - 2", 5.0), ("8/4/2", 1.0), ("2^3^2", 512.0), (" -2^2 + sqrt(9) * (1.5+1) ", 3.5)]
    {
        assert_eq!(Calculator.formula().parse(formula), Ok(value), "{formula}");
    }
}

#[test]
fn errors_say_what_is_missing() {
    for (formula, message) in [
        ("1 + * 2", "1:5: expected a number, a function or `(`"),
        ("(1 + 2", "1:7: expected an operator or `)`"),
        ("1 2", "1:3: expected an operator"),
        ("2 * tan(1)", "1:5: expected `sqrt`, `ln`, `sin` or `cos`"),
    ] {
        assert_eq!(Calculator.formula().parse(formula).unwrap_err().to_string(), message);
    }
}
