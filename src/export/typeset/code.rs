//! Input for PARI/GP, Sage and Magma. Every number carries its own precision.

use std::collections::BTreeSet;

use super::lines::{FILE_WIDTH, remark};
use crate::export::Cell;
use crate::export::document::{Document, Entry, Expression, FieldElement};
use crate::flint::{Fraction, Integer, Polynomial};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Gp,
    Sage,
    Magma,
}

impl Language {
    /// Python would round a quotient of integers.
    fn rational(self, number: &Fraction) -> String {
        match (self, *number.denominator() == Integer::ONE) {
            (Self::Sage, false) => format!("QQ('{number}')"),
            (Self::Magma, false) => format!("({number})"),
            _ => number.to_string(),
        }
    }

    /// NULL is an empty list. The escapes of a JSON string are those of all three languages.
    fn cell(self, cell: &Cell) -> String {
        match cell {
            Cell::Null => self.list([].into_iter()),
            Cell::Text(text) => match text.parse() {
                Ok(number) => self.rational(&number),
                Err(_) => serde_json::json!(text).to_string(),
            },
            number => number.to_string(),
        }
    }

    fn list(self, entries: impl Iterator<Item = String>) -> String {
        let entries = entries.collect::<Vec<_>>().join(", ");
        if self == Self::Magma { format!("[* {entries} *]") } else { format!("[{entries}]") }
    }
}

/// In PARI a variable that is named earlier has the higher priority, which the outer one needs.
const GP_VARIABLES: &str = "['q, 't, 'W, 'k, 'T, 's];\n";

pub fn write(document: &Document, language: Language) -> String {
    let (mark, assign, end) = match language {
        Language::Gp => ("\\\\ ", "=", ";"),
        Language::Sage => ("# ", "=", ""),
        Language::Magma => ("// ", ":=", ";"),
    };
    let mut writer =
        Writer { language, p: document.p, precision: 1, rings: Vec::new(), known: BTreeSet::new() };
    let mut body = String::new();
    for entry in &document.entries {
        body += &match entry {
            Entry::Value { name, value, .. } => {
                format!("{name} {assign} {}{end}\n", writer.code(value))
            }
            Entry::Table(name, grid) | Entry::Facts(name, grid) => {
                let rows = grid
                    .rows
                    .iter()
                    .map(|row| language.list(row.iter().map(|cell| language.cell(cell))));
                format!(
                    "{mark}{}\n{name} {assign} {}{end}\n",
                    grid.columns.join(", "),
                    language.list(rows)
                )
            }
            other => remark(other, mark, FILE_WIDTH),
        };
    }
    let precision = writer.precision;
    let base = match (language, document.p) {
        (Language::Gp, _) => return format!("{GP_VARIABLES}{}{body}", writer.rings.concat()),
        (Language::Sage, Some(p)) => format!("Qp({p}, {precision})"),
        (Language::Sage, None) => "QQ".into(),
        (Language::Magma, Some(p)) => format!("pAdicField({p} : Precision := {precision})"),
        (Language::Magma, None) => "Rationals()".into(),
    };
    format!("K {assign} {base}{end}\n{}{body}", writer.rings.concat())
}

fn is_zero(value: &Expression) -> bool {
    match value {
        Expression::Exact(number) | Expression::Padic(number, _) => number.numerator().is_zero(),
        Expression::InField(element) => element.padic_coordinates().iter().all(is_zero),
        Expression::Series(_, all) | Expression::Polynomial(_, all) => all.iter().all(is_zero),
        Expression::Algebraic { coordinates, .. } => {
            coordinates.iter().all(|number| number.numerator().is_zero())
        }
    }
}

struct Writer {
    language: Language,
    p: Option<u64>,
    /// The highest so far.
    precision: i64,
    /// Definitions, each after that of its base ring.
    rings: Vec<String>,
    known: BTreeSet<String>,
}

impl Writer {
    fn code(&mut self, value: &Expression) -> String {
        let (variable, coefficients, is_series) = match value {
            Expression::Exact(number) => return self.language.rational(number),
            &Expression::Padic(ref number, digits) => {
                let value = self.language.rational(number);
                let p = self.p.expect("a document with p-adic numbers names its prime");
                // The field's precision is relative, so a denominator takes some of it.
                let below = number.denominator().valuation(p).unwrap_or(0);
                self.precision = self.precision.max(digits + i64::from(below));
                return match self.language {
                    Language::Gp => format!("{value} + O({p}^{digits})"),
                    Language::Sage => format!("K({value}, absprec={digits})"),
                    Language::Magma => format!("K!{value} + O(K!{p}^{digits})"),
                };
            }
            Expression::Algebraic { generator, minimal, coordinates } => {
                let (field, language) = (self.number_field(generator, minimal), self.language);
                let list: Vec<_> = coordinates.iter().map(|each| language.rational(each)).collect();
                let list = list.join(", ");
                return match language {
                    Language::Gp => format!("Mod(Polrev([{list}], '{generator}), {field})"),
                    Language::Sage => format!("{field}([{list}])"),
                    Language::Magma => format!("{field}![K | {list}]"),
                };
            }
            Expression::InField(element) => return self.in_field(element),
            Expression::Series(variable, coefficients) => (variable, coefficients, true),
            Expression::Polynomial(variable, coefficients) => (variable, coefficients, false),
        };
        // Sage would take a series' last coefficients for exactly zero where no digit of them is
        // known to be non-zero. Ending the series before them claims less, and is true.
        let dropped = match is_series && self.language != Language::Gp {
            true => coefficients.iter().rev().take_while(|each| is_zero(each)).count(),
            false => 0,
        };
        let kept = &coefficients[..coefficients.len() - dropped];
        let list = kept.iter().map(|each| self.code(each)).collect::<Vec<_>>().join(", ");
        let (ring, base, length) = (self.ring(value), self.base_ring(coefficients), kept.len());
        match (self.language, is_series) {
            (Language::Gp, true) => format!("Ser([{list}], '{variable}, {length})"),
            (Language::Gp, false) => format!("Polrev([{list}], '{variable})"),
            (Language::Sage, true) => format!("{ring}([{list}], {length})"),
            (Language::Sage, false) => format!("{ring}([{list}])"),
            (Language::Magma, true) => format!("{ring}![{base} | {list}] + O({ring}.1^{length})"),
            (Language::Magma, false) => format!("{ring}![{base} | {list}]"),
        }
    }

    /// The name of the field, such as `K_a`, which in PARI is that of its polynomial. It is defined
    /// on first use.
    fn number_field(&mut self, generator: &str, minimal: &Polynomial) -> String {
        let name = format!("K_{generator}");
        if self.known.insert(name.clone()) {
            let list: Vec<_> = minimal.coefficients().iter().map(Integer::to_string).collect();
            let list = list.join(", ");
            self.rings.push(match self.language {
                Language::Gp => format!("{name} = Polrev([{list}], '{generator});\n"),
                Language::Sage => {
                    format!(
                        "{name} = NumberField(PolynomialRing(K, 'x')([{list}]), '{generator}')\n"
                    )
                }
                Language::Magma => {
                    format!("{name}<{generator}> := NumberField(Polynomial([K | {list}]));\n")
                }
            });
        }
        name
    }

    fn in_field(&mut self, element: &FieldElement) -> String {
        let coordinates: Vec<_> =
            element.padic_coordinates().iter().map(|c| self.code(c)).collect();
        let (list, field) = (coordinates.join(", "), self.field(element));
        match self.language {
            Language::Gp => format!("Mod(Polrev([{list}], 'th), {field})"),
            Language::Sage => format!("{field}([{list}])"),
            Language::Magma => format!("{field}!(K_th![K | {list}])"),
        }
    }

    /// The name of the quotient by the polynomial of θ, or for PARI that polynomial. Sage has p-adic
    /// extensions only for unramified and Eisenstein polynomials.
    fn field(&mut self, element: &FieldElement) -> String {
        let list = element.polynomial.iter().map(Integer::to_string).collect::<Vec<_>>().join(", ");
        // The base field must hold every digit of the polynomial.
        let p = self.p.expect("a document with p-adic numbers names its prime");
        while element.polynomial.iter().any(|c| *c >= Integer::power(p, self.precision as u32)) {
            self.precision += 1;
        }
        let definition = match self.language {
            Language::Gp => return format!("Polrev([{list}], 'th)"),
            Language::Sage => format!("K_theta = K['th'].quotient(K['th']([{list}]), 'th')\n"),
            Language::Magma => format!(
                "K_th := PolynomialRing(K);\nK_theta<th> := quo<K_th | K_th![K | {list}]>;\n"
            ),
        };
        if self.known.insert("K_theta".into()) {
            self.rings.push(definition);
        }
        "K_theta".into()
    }

    fn base_ring(&mut self, coefficients: &[Expression]) -> String {
        let typical = coefficients.iter().find(|each| !matches!(each, Expression::Exact(_)));
        typical.map_or_else(|| "K".into(), |each| self.ring(each))
    }

    /// The name of the ring in which `value` lies, such as `K_W_x`. It is defined on first use.
    fn ring(&mut self, value: &Expression) -> String {
        let (constructor, variable, coefficients) = match value {
            Expression::Series(variable, all) => ("PowerSeriesRing", variable, all),
            Expression::Polynomial(variable, all) => ("PolynomialRing", variable, all),
            Expression::Algebraic { generator, minimal, .. } => {
                return self.number_field(generator, minimal);
            }
            Expression::InField(element) => return self.field(element),
            _ => return "K".into(),
        };
        let base = self.base_ring(coefficients);
        let name = format!("{base}_{variable}");
        if self.language != Language::Gp && self.known.insert(name.clone()) {
            self.rings.push(match self.language {
                Language::Magma => format!("{name}<{variable}> := {constructor}({base});\n"),
                _ => format!("{name} = {constructor}({base}, '{variable}')\n"),
            });
        }
        name
    }
}
