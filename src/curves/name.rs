//! The ways in which people name a curve: a label, a list of coefficients, or an equation.

use std::fmt;

use super::label::Label;
use crate::arith::Weierstrass;
use crate::flint::{Fraction, Integer};
use crate::work::{Error, Result, invalid};

/// Far beyond any model of a curve within the limit on the conductor that a person would write.
const MOST_CHARACTERS: usize = 2000;

/// The monomials of a Weierstrass equation, as the exponents of x and y: y², x³, and then those of
/// a₁, a₂, a₃, a₄, a₆.
const MONOMIALS: [[u32; 2]; 7] = [[0, 2], [3, 0], [1, 1], [2, 0], [0, 1], [1, 0], [0, 0]];

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Name {
    Label(Label),
    /// With its denominators cleared, but not minimal.
    Model(Weierstrass),
}

impl Name {
    /// `None` for a text that is not meant as a curve.
    pub fn parse(text: &str) -> Option<Result<Self>> {
        let text = text.trim();
        if let Some(label) = Label::parse(text) {
            return Some(Ok(Self::Label(label)));
        }
        let is_equation = text.contains('=') && text.contains(['y', 'Y']);
        let is_number = |c: char| c.is_ascii_digit() || "+-/,; ".contains(c);
        let is_list =
            text.starts_with(['[', '(', '{']) || text.contains(',') && text.chars().all(is_number);
        (is_equation || is_list).then(|| {
            if text.len() > MOST_CHARACTERS {
                return invalid(format!("a curve may have at most {MOST_CHARACTERS} characters"));
            }
            let coefficients = if is_equation { equation(text)? } else { list(text)? };
            let singular = |_| Error::Invalid(format!("the curve {} is singular", shown(text)));
            integral_model(&coefficients).map(Self::Model).map_err(singular)
        })
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Label(label) => label.fmt(out),
            Self::Model(model) => write!(out, "{:.100}", model.to_string()),
        }
    }
}

/// The start of a user's text, with nothing in it that a terminal would obey.
fn shown(text: &str) -> String {
    format!("{:.100}", text.trim().escape_debug().to_string())
}

/// Scaling x and y by u² and u³ multiplies a_i by u^i.
fn integral_model(coefficients: &[Fraction; 5]) -> Result<Weierstrass> {
    let lcm = |all: Integer, own: &Integer| (&all * own).div_rem(&all.gcd(own)).0;
    let scale = coefficients.iter().map(Fraction::denominator).fold(Integer::ONE, lcm);
    Weierstrass::new(std::array::from_fn(|at| {
        let (a, weight) = (&coefficients[at], [1, 2, 3, 4, 6][at]);
        (scale.pow(weight) * a.numerator()).div_rem(a.denominator()).0
    }))
}

fn number(text: &str) -> Result<Fraction> {
    let compact: String = text.trim().split(['-', '+', '/']).map(str::trim).collect();
    let spaceless = text.replace(char::is_whitespace, "");
    // A space may follow a sign, but one between digits may stand for a lost comma.
    let parsed = spaceless.parse().ok().filter(|_| !compact.contains(char::is_whitespace));
    parsed.ok_or_else(|| {
        let text = shown(text);
        Error::Invalid(format!(
            "a curve's coefficients are integers or fractions, and \"{text:.40}\" is neither"
        ))
    })
}

/// Five coefficients, or a₄ and a₆ alone.
fn list(text: &str) -> Result<[Fraction; 5]> {
    let opened = text.trim_start_matches(['[', '(', '{']);
    let inner = opened.trim_end_matches([']', ')', '}']);
    // What is left of a list that was cut off would often be another curve.
    if text.len() - opened.len() != opened.len() - inner.len() {
        return invalid(format!("the brackets of \"{}\" do not match", shown(text)));
    }
    let inner = inner.trim();
    let entries: Vec<_> = match inner.contains([',', ';']) {
        true => inner.split_terminator([',', ';']).collect(),
        false => inner.split_whitespace().collect(),
    };
    let mut numbers = entries.into_iter().map(number).collect::<Result<Vec<_>>>()?;
    if numbers.len() == 2 {
        numbers.splice(0..0, vec![Fraction::from(Integer::ZERO); 3]);
    }
    numbers.try_into().or_else(|numbers: Vec<_>| {
        invalid(format!(
            "a curve has the five coefficients [a1, a2, a3, a4, a6], or the two [a4, a6], and not {}",
            numbers.len()
        ))
    })
}

/// Such as `y^2 + x*y = x^3 - 79x + 289`, with the terms on either side.
fn equation(text: &str) -> Result<[Fraction; 5]> {
    let compact =
        text.to_lowercase().replace("**", "^").replace(['{', '}', '$'], "").replace("==", "=");
    let refusal = || {
        Error::Invalid(format!(
            "\"{}\" is not a Weierstrass equation such as y^2 + x*y = x^3 - 2*x + 3, which has no \
             brackets, each monomial once, and equal coefficients on y^2 and x^3",
            shown(text)
        ))
    };
    let mut found: [Option<Fraction>; 7] = Default::default();
    let (left, right) = compact.split_once('=').ok_or_else(refusal)?;
    for (side, is_left) in [(left, true), (right, false)] {
        // Programs write a negative term as `+ -2*x`.
        let marked = side.split('+').map(str::trim).collect::<Vec<_>>().join("+");
        let marked = marked.replace("+-", "-").replace('-', "+-");
        let terms = marked.trim().strip_prefix('+').unwrap_or(&marked).split('+');
        for term in terms.map(str::trim).filter(|&term| term != "0") {
            let (coefficient, monomial) =
                term.split_at(term.find(['x', 'y']).unwrap_or(term.len()));
            let exponents = exponents(monomial).ok_or_else(refusal)?;
            let at = MONOMIALS.iter().position(|&known| known == exponents).ok_or_else(refusal)?;
            let coefficient = match coefficient.trim_end_matches(['*', ' ']) {
                sign @ ("" | "-") if !monomial.is_empty() => number(&format!("{sign}1")),
                written => number(written),
            };
            let coefficient = coefficient.map_err(|_| refusal())?;
            // The terms in y belong on the left.
            let sign = Integer::from(if is_left == (exponents[1] > 0) { 1 } else { -1 });
            let moved = Fraction::new(&(sign * coefficient.numerator()), coefficient.denominator());
            if std::mem::replace(&mut found[at], moved).is_some() {
                return Err(refusal());
            }
        }
    }
    let [square, cube, rest @ ..] = found;
    let leading = square.filter(|square| Some(square) == cube.as_ref()).ok_or_else(refusal)?;
    let divided = rest.map(|a| {
        let a = a.unwrap_or(Integer::ZERO.into());
        Fraction::new(
            &(a.numerator() * leading.denominator()),
            &(a.denominator() * leading.numerator()),
        )
    });
    divided
        .into_iter()
        .collect::<Option<Vec<_>>>()
        .and_then(|all| all.try_into().ok())
        .ok_or_else(refusal)
}

/// Those of x and y in a product of their powers.
fn exponents(monomial: &str) -> Option<[u32; 2]> {
    let (mut exponents, mut marks) =
        ([0, 0], monomial.chars().filter(|c| !"* ".contains(*c)).peekable());
    while let Some(variable) = marks.next() {
        let power = if marks.next_if_eq(&'^').is_some() { marks.next()?.to_digit(10)? } else { 1 };
        exponents["xy".find(variable)?] += power;
    }
    Some(exponents)
}
