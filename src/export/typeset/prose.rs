//! Plain text and LaTeX.

use super::{fill, remark};
use crate::export::document::{Document, Entry, Expression};
use crate::flint::Integer;
use crate::padic::Approximation;

/// Marks a space at which a line may break.
const BREAK: char = '\u{1f}';

pub fn text(document: &Document, digits: bool) -> String {
    let style = Style { p: document.p, digits, latex: false };
    let entry = |entry: &Entry| match entry {
        Entry::Value { symbol, value, .. } => {
            let symbol = symbol.replace("\\mathcal", "").replace("\\mathrm", "");
            style.equation(&symbol.replace(['{', '}', '\\'], ""), value) + "\n"
        }
        other => remark(other, ""),
    };
    document.entries.iter().map(entry).collect::<String>().trim_start().into()
}

/// Each value is a paragraph of inline mathematics, which TeX breaks at its signs.
pub fn latex(document: &Document, digits: bool) -> String {
    let style = Style { p: document.p, digits, latex: true };
    let entry = |entry: &Entry| match entry {
        Entry::Value { symbol, value, .. } => {
            format!("\\noindent ${}$\\par\\medskip\n", style.equation(symbol, value))
        }
        other => remark(other, "% "),
    };
    document.entries.iter().map(entry).collect::<String>().trim_start().into()
}

struct Style {
    p: Option<u64>,
    digits: bool,
    latex: bool,
}

impl Style {
    fn equation(&self, symbol: &str, value: &Expression) -> String {
        let terms = self.terms(value);
        // Where the coefficients are series themselves, each starts a line.
        let is_nested = match value {
            Expression::Series(_, all) | Expression::Polynomial(_, all) => {
                all.iter().any(|each| matches!(each, Expression::Series(..)))
            }
            _ => false,
        };
        let sum = join(terms, if is_nested { '\n' } else { BREAK });
        let equation = format!("{symbol} = {sum}");
        let lines: Vec<_> =
            equation.lines().map(|line| fill(line.split(BREAK), "      ")).collect();
        lines.join("\n    ")
    }

    fn power(&self, base: &str, exponent: usize) -> String {
        match exponent {
            0 => "1".into(),
            1 => base.into(),
            _ if self.latex => format!("{base}^{{{exponent}}}"),
            _ => format!("{base}^{exponent}"),
        }
    }

    fn terms(&self, value: &Expression) -> Vec<String> {
        match value {
            Expression::Exact(number) => vec![number.to_string()],
            Expression::Padic(number) if self.digits => self.digit_terms(number),
            Expression::Padic(number) => vec![self.residue(number)],
            Expression::Series(variable, coefficients) => {
                let error = format!("O({})", self.power(variable, coefficients.len()));
                self.monomials(variable, coefficients).chain([error]).collect()
            }
            Expression::Polynomial(variable, coefficients) => {
                self.monomials(variable, coefficients).rev().collect()
            }
        }
    }

    fn monomials(
        &self,
        variable: &str,
        coefficients: &[Expression],
    ) -> impl DoubleEndedIterator<Item = String> {
        coefficients.iter().enumerate().filter_map(move |(exponent, coefficient)| {
            let (sum, power) =
                (join(self.terms(coefficient), BREAK), self.power(variable, exponent));
            let times = if self.latex { "\\," } else { "*" };
            Some(match (coefficient, sum.as_str()) {
                (_, "0") => return None,
                (_, "1") => power,
                (Expression::Exact(_), _) if exponent == 0 => sum,
                (Expression::Exact(_), "-1") => format!("-{power}"),
                (Expression::Exact(_), _) => format!("{sum}{times}{power}"),
                _ if exponent == 0 => format!("({sum})"),
                _ => format!("({sum}){times}{power}"),
            })
        })
    }

    fn prime(&self) -> u64 {
        self.p.expect("a document with p-adic numbers names its prime")
    }

    fn error_term(&self, number: &Approximation) -> String {
        format!("O({})", self.power(&self.prime().to_string(), number.precision as usize))
    }

    /// The negative residue is written where it is much the shorter, so that −24 is seen as such.
    fn residue(&self, number: &Approximation) -> String {
        let negative =
            (&number.value - &Integer::power(self.prime(), number.precision)).to_string();
        let positive = number.value.to_string();
        match if negative.len() < positive.len() { negative } else { positive }.as_str() {
            "0" => self.error_term(number),
            residue => format!("{residue} + {}", self.error_term(number)),
        }
    }

    fn digit_terms(&self, number: &Approximation) -> Vec<String> {
        let (p, mut rest, mut terms) = (self.prime(), number.value.clone(), Vec::new());
        for exponent in 0..number.precision as usize {
            let (times, power) = (if self.latex { "" } else { "*" }, self.power("p", exponent));
            match rest.residue(p) {
                0 => {}
                1 => terms.push(power),
                digit if exponent == 0 => terms.push(digit.to_string()),
                digit => terms.push(format!("{digit}{times}{power}")),
            }
            rest = rest.div_rem(&p.into()).0;
        }
        terms.push(format!("O({})", self.power("p", number.precision as usize)));
        terms
    }
}

fn join(terms: Vec<String>, gap: char) -> String {
    let add = |sum: String, term: String| match term.strip_prefix('-') {
        Some(size) => format!("{sum}{gap}- {size}"),
        None => format!("{sum}{gap}+ {term}"),
    };
    terms.into_iter().reduce(add).unwrap_or_else(|| "0".into())
}
