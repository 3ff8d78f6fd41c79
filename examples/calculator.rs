//! A calculator: a table gives the operators their levels, and labels word the errors.
//!
//! ```text
//! cargo run --example calculator -- '2 * (3 + 4) - sqrt(2) ^ 2'
//! ```

use std::io::{self, Write};
use std::{env, process::ExitCode};

pegsmith::grammar! {
    #[skip(%s)]
    struct Calculator;

    pub formula: f64 <- needed (!.)^"expected an operator"

    e: f64
        <- #[left]   (e '+' e^no_operand) -> |a, b| { a + b }
         /           (e '-' e^no_operand) -> |a, b| { a - b }
         / #[left]   (e '*' e^no_operand) -> |a, b| { a * b }
         /           (e '/' e^no_operand) -> |a, b| { a / b }
         / #[prefix] '-' e^no_operand -> |a| { -a }
         / #[right]  (e '^' e^no_operand) -> f64::powf
         / number
         / group
         / (function group^"expected `(`") -> |function, argument| { function(argument) }

    group <- '(' needed ')'^"expected an operator or `)`"
    needed <- e^no_operand
    #[label("expected a number, a function or `(`")] no_operand <- "" -> { f64::NAN }

    #[token] number: f64 <- (%d+ ('.' %d+^"expected a digit")?) ->? str::parse
    #[token] function: fn(f64) -> f64 <- %a+ ->? function
}

fn function(name: &str) -> Result<fn(f64) -> f64, &'static str> {
    match name {
        "sqrt" => Ok(f64::sqrt),
        "ln" => Ok(f64::ln),
        "sin" => Ok(f64::sin),
        "cos" => Ok(f64::cos),
        _ => Err("expected `sqrt`, `ln`, `sin` or `cos`"),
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
