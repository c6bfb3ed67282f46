//! A totally real field, given by a polynomial.

use std::fmt;
use std::str::FromStr;

use super::expression::Expression;
use crate::flint::{Integer, IntegerMatrix, Polynomial};
use crate::work::{Error, Result, invalid};

const MAX_DEGREE: usize = 16;
/// PARI must factor the discriminant.
const MAX_DISCRIMINANT_BITS: u64 = 300;

/// The field Q(x), for a root x of an irreducible polynomial whose roots are all real.
///
/// ```
/// use hidadb::totally_real::Field;
/// assert_eq!("x**3 - 3x - 1".parse::<Field>().unwrap().to_string(), "x^3 - 3*x - 1");
/// assert!("x^3 - 2".parse::<Field>().is_err());
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Field {
    /// Primitive, with a positive leading coefficient a.
    polynomial: Polynomial,
    /// The minimal polynomial of the algebraic integer y = ax.
    pub(super) monic: Polynomial,
}

/// A polynomial in y, of less than the field's degree, over a positive denominator.
#[derive(Debug, Clone)]
pub(super) struct FieldElement {
    pub numerator: Polynomial,
    pub denominator: Integer,
}

fn written(polynomial: &Polynomial) -> Expression {
    Expression { numerator: polynomial.clone(), denominator: Integer::ONE }
}

/// a^degree · f(y / a).
fn rescaled(f: &Polynomial, a: &Integer) -> Vec<Integer> {
    let terms = f.coefficients().iter().enumerate();
    terms.map(|(power, c)| c * &a.pow((f.degree() - power) as u32)).collect()
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let given = Expression::parse(text)?;
        let degree = given.numerator.degree();
        if degree == 0 {
            return invalid(format!("the constant {given} defines no field; write \"x\" for Q"));
        }
        if degree > MAX_DEGREE {
            return invalid(format!("the degree {degree} is over the limit of {MAX_DEGREE}"));
        }
        let (polynomial, _) = given.numerator.factor().remove(0);
        if polynomial.degree() < degree {
            let factor = written(&polynomial);
            return invalid(format!("{given} is reducible: it has the factor {factor}"));
        }
        let real = polynomial.real_root_count();
        if real < degree {
            return invalid(format!(
                "the field of {given} is not totally real: {} of its {degree} roots are not real",
                degree - real,
            ));
        }
        let leading = polynomial.coefficient(degree);
        let monic: Vec<_> =
            rescaled(&polynomial, &leading).iter().map(|c| c.div_rem(&leading).0).collect();
        let monic = Polynomial::new(&monic);
        if monic.discriminant().bits() > MAX_DISCRIMINANT_BITS {
            return invalid(format!(
                "the polynomial's discriminant is over the limit of {MAX_DISCRIMINANT_BITS} bits"
            ));
        }
        Ok(Self { polynomial, monic })
    }
}

impl Field {
    /// The degree over Q.
    pub fn degree(&self) -> usize {
        self.monic.degree()
    }

    pub(super) fn element(&self, expression: &Expression) -> FieldElement {
        let (leading, f) = (self.polynomial.coefficient(self.degree()), &expression.numerator);
        FieldElement {
            numerator: Polynomial::new(&rescaled(f, &leading)).remainder(&self.monic),
            denominator: &expression.denominator * &leading.pow(f.degree() as u32),
        }
    }

    /// At how many real places a non-zero element is positive. Descartes' rule is exact, since
    /// the roots of its characteristic polynomial are real.
    pub(super) fn positive_places(&self, element: &FieldElement) -> usize {
        let y = Polynomial::new(&[Integer::ZERO, Integer::ONE]);
        let times_y = |last: &Polynomial| Some((last * &y).remainder(&self.monic));
        let multiples = std::iter::successors(Some(element.numerator.clone()), times_y);
        let rows: Vec<_> = multiples.take(self.degree()).collect();
        let matrix = IntegerMatrix::from_fn(rows.len(), rows.len(), |i, j| rows[i].coefficient(j));
        let polynomial = matrix.characteristic_polynomial();
        let non_zero = polynomial.coefficients().iter().filter(|c| !c.is_zero());
        let signs: Vec<_> = non_zero.map(Integer::is_negative).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }
}

impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        written(&self.polynomial).fmt(out)
    }
}
