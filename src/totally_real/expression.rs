//! Polynomials in x over Q, as users type them.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed | power }      a power that follows starts with x or (
//! signed  = { "+" | "-" } power
//! power   = (digits | "x" | "(" sum ")") [ ("^" | "**") digits ]
//! ```

use std::fmt;
use std::iter::Peekable;
use std::str::Chars;

use crate::flint::{Integer, Polynomial};
use crate::work::{Error, Result};

const MAX_LENGTH: usize = 4000;
const MAX_DEPTH: usize = 32;
const MAX_DEGREE: usize = 64;
const MAX_BITS: u64 = 2000;

/// In lowest terms, with a positive denominator.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Expression {
    pub numerator: Polynomial,
    pub denominator: Integer,
}

type Parsed<T> = Result<T, String>;

impl Expression {
    pub fn parse(text: &str) -> Result<Self> {
        let refuse = |why: String| {
            let text: String = text.escape_debug().take(60).collect();
            Error::Invalid(format!("\"{text}\" is not a polynomial in x: {why}"))
        };
        if text.len() > MAX_LENGTH {
            return Err(refuse(format!("it is longer than the limit of {MAX_LENGTH} bytes")));
        }
        let plain = text.replace("**", "^").replace(['−', '–'], "-").replace('X', "x");
        let mut parser = Parser { rest: plain.chars().peekable(), depth: 0 };
        let expression = parser.sum().map_err(refuse)?;
        if parser.peek().is_some() {
            return Err(refuse(parser.unexpected("an operator")));
        }
        // The expanded form is what a database holds, and it must be read again.
        if expression.to_string().len() > MAX_LENGTH {
            return Err(refuse(format!(
                "expanded, it is longer than the limit of {MAX_LENGTH} bytes"
            )));
        }
        Ok(expression)
    }

    fn new(numerator: Polynomial, denominator: Integer) -> Parsed<Self> {
        let common = numerator.content().gcd(&denominator);
        let common = if denominator.is_negative() { -common } else { common };
        let divide = |n: &Integer| n.div_rem(&common).0;
        let coefficients: Vec<_> = numerator.coefficients().iter().map(divide).collect();
        let denominator = divide(&denominator);
        if numerator.degree() > MAX_DEGREE {
            return Err(format!("a degree is over the limit of {MAX_DEGREE}"));
        }
        if coefficients.iter().chain([&denominator]).any(|n| n.bits() > MAX_BITS) {
            return Err(format!("a number is over the limit of {MAX_BITS} bits"));
        }
        Ok(Self { numerator: Polynomial::new(&coefficients), denominator })
    }

    fn integral(coefficients: &[Integer]) -> Parsed<Self> {
        Self::new(Polynomial::new(coefficients), Integer::ONE)
    }

    fn add(&self, other: &Self) -> Parsed<Self> {
        let cross = |a: &Self, b: &Self| {
            &a.numerator * &Polynomial::new(std::slice::from_ref(&b.denominator))
        };
        Self::new(&cross(self, other) + &cross(other, self), &self.denominator * &other.denominator)
    }

    fn mul(&self, other: &Self) -> Parsed<Self> {
        Self::new(&self.numerator * &other.numerator, &self.denominator * &other.denominator)
    }

    fn inverse(self) -> Parsed<Self> {
        match self.numerator.coefficients() {
            [] => Err("it divides by zero".into()),
            [number] => Self::new(Polynomial::new(&[self.denominator]), number.clone()),
            _ => Err("it divides by a polynomial".into()),
        }
    }
}

struct Parser<'a> {
    rest: Peekable<Chars<'a>>,
    depth: usize,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        while self.rest.next_if(|c| c.is_whitespace()).is_some() {}
        self.rest.peek().copied()
    }

    fn take(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.rest.next().is_some()
    }

    fn unexpected(&mut self, wanted: &str) -> String {
        match self.peek() {
            Some(found) => format!("it has {found:?} where {wanted} is expected"),
            None => format!("it ends where {wanted} should follow"),
        }
    }

    fn sum(&mut self) -> Parsed<Expression> {
        let mut total = self.product()?;
        while matches!(self.peek(), Some('+' | '-')) {
            total = total.add(&self.product()?)?;
        }
        Ok(total)
    }

    fn product(&mut self) -> Parsed<Expression> {
        let mut total = self.signed()?;
        loop {
            let factor = if self.take('/') {
                let divisor = self.signed()?.inverse()?;
                if matches!(self.peek(), Some('x' | '(')) {
                    return Err("a product after a division is ambiguous without a *".into());
                }
                divisor
            } else if self.take('*') || matches!(self.peek(), Some('x' | '(')) {
                self.signed()?
            } else {
                return Ok(total);
            };
            total = total.mul(&factor)?;
        }
    }

    fn signed(&mut self) -> Parsed<Expression> {
        let mut sign = 1;
        while let Some(mark @ ('+' | '-')) = self.peek() {
            self.rest.next();
            sign *= if mark == '-' { -1 } else { 1 };
        }
        self.power()?.mul(&Expression::integral(&[sign.into()])?)
    }

    fn power(&mut self) -> Parsed<Expression> {
        let base = self.atom()?;
        if !self.take('^') {
            return Ok(base);
        }
        let exponent = self.digits("a whole exponent")?.to_i64().filter(|&e| e <= MAX_BITS as i64);
        let exponent = exponent.ok_or(format!("an exponent is over the limit of {MAX_BITS}"))?;
        (0..exponent).try_fold(Expression::integral(&[Integer::ONE])?, |power, _| power.mul(&base))
    }

    fn atom(&mut self) -> Parsed<Expression> {
        if self.take('x') {
            return Expression::integral(&[Integer::ZERO, Integer::ONE]);
        }
        if !self.take('(') {
            return Expression::integral(&[self.digits("a number, x or a bracket")?]);
        }
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(format!("its brackets nest past the limit of {MAX_DEPTH}"));
        }
        let inner = self.sum()?;
        self.depth -= 1;
        if self.take(')') { Ok(inner) } else { Err(self.unexpected("a closing bracket")) }
    }

    fn digits(&mut self, wanted: &str) -> Parsed<Integer> {
        self.peek();
        let digits: String =
            std::iter::from_fn(|| self.rest.next_if(char::is_ascii_digit)).collect();
        digits.parse().map_err(|_| self.unexpected(wanted))
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        let terms = self.numerator.coefficients().iter().enumerate().rev();
        for (power, coefficient) in terms.filter(|(_, c)| !c.is_zero()) {
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let size = coefficient.abs();
            let factor = if size == Integer::ONE { String::new() } else { format!("{size}*") };
            text += &match power {
                0 => size.to_string(),
                1 => format!("{factor}x"),
                _ => format!("{factor}x^{power}"),
            };
        }
        match (text.is_empty(), self.denominator == Integer::ONE) {
            (true, _) => out.write_str("0"),
            (false, true) => out.write_str(&text),
            (false, false) => write!(out, "({text})/{}", self.denominator),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const PRIME: i64 = 1_000_003;
    const POINT: i64 = 12_345;

    /// A random expression, and its value at `POINT` modulo `PRIME`.
    fn tree() -> impl Strategy<Value = (String, i64)> {
        let number = (0..1000i64).prop_map(|n| (n.to_string(), n));
        prop_oneof![number, Just(("x".to_owned(), POINT))].prop_recursive(4, 12, 2, |inner| {
            (inner.clone(), inner, 0..6).prop_map(|((f, u), (g, v), operation)| match operation {
                0 => (format!("{f} + {g}"), (u + v) % PRIME),
                1 => (format!("{f}-({g})"), (u - v) % PRIME),
                2 => (format!("({f}) * ({g})"), u * v % PRIME),
                3 => (format!("({f})({g})"), u * v % PRIME),
                4 => (format!("-({f})^2"), -u * u % PRIME),
                _ => (format!("({f})/2"), u * ((PRIME + 1) / 2) % PRIME),
            })
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn an_expression_has_its_value_and_reads_back((text, value) in tree()) {
            let parsed = Expression::parse(&text).unwrap();
            let found = parsed.numerator.evaluate_mod(&POINT.into(), &PRIME.into());
            prop_assert_eq!(found, (&parsed.denominator * &value.into()).modulo(&PRIME.into()));
            prop_assert_eq!(Expression::parse(&parsed.to_string()), Ok(parsed));
        }

        #[test]
        fn any_text_is_read_or_refused(text in "[-+*/^()x0-9 ]{0,14}|[x0-9^(]{0,60}|\\PC{0,20}") {
            match Expression::parse(&text) {
                Ok(parsed) => prop_assert_eq!(Expression::parse(&parsed.to_string()), Ok(parsed)),
                Err(error) => prop_assert!(error.to_string().contains("is not a polynomial in x")),
            }
        }
    }

    #[test]
    fn a_refusal_names_its_cause() {
        let deep = "(".repeat(100);
        for (text, cause) in [
            ("", "it ends"),
            ("x^2 - y", "'y'"),
            ("x^2; 1", "';'"),
            ("1 2", "an operator"),
            ("x^2^3", "an operator"),
            ("1.5*x", "'.'"),
            ("1/2x", "ambiguous without a *"),
            ("x^-1", "whole exponent"),
            ("1/x", "by a polynomial"),
            ("1/(x - x)", "by zero"),
            ("(x", "closing bracket"),
            ("x^65", "a degree"),
            ("(9^99)^99", "bits"),
            ("1^99999999999999999999", "an exponent"),
            (&deep, "nest"),
            ("8802(288989--xx-88881x/441)^19", "expanded"),
        ] {
            let message = Expression::parse(text).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
        }
    }
}
