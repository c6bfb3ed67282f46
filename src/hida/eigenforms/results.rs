//! An eigenform over its own p-adic field.

use crate::arith::letters;
use crate::flint::{Fraction, Integer, Polynomial};
use crate::hida::Space;
use crate::padic::{Number, Series};

/// An orbit under Galois over Q_p of normalised eigenforms that are cuspidal and new at the tame
/// level, with a_p the unit root. Elements of its field are coordinates on 1, θ, θ², ….
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Eigenform {
    /// The place of its family in the space, from 0 for the letter a.
    pub family: usize,
    /// Its weight.
    pub weight: u64,
    /// Its position among the eigenforms of that family and weight.
    pub position: usize,
    /// The field that its coefficients generate.
    pub field: LocalField,
    /// The level of its newform.
    pub level: u64,
    /// Whether that has complex multiplication.
    pub has_cm: bool,
    /// The coefficients are known modulo p to this power.
    pub precision: u32,
    /// `coefficients[n - 1]` is a_n.
    pub coefficients: Vec<Vec<Integer>>,
    /// −2 · d log a_p / dk along the branch through it. It may have a denominator.
    pub l_invariant: Option<Vec<Number>>,
    /// In the order of the request.
    pub l_series: Vec<EigenformLSeries>,
}

impl Eigenform {
    /// `p.N.k.a.b.k.a`, given its space.
    pub fn label(&self, space: &Space) -> String {
        format!("{}.{}.{}", space.family_label(self.family), self.weight, letters(self.position))
    }
}

/// A finite extension of Q_p, whose ring of integers is `Z_p[θ]`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocalField {
    /// The minimal polynomial of θ, exactly. It is x for Q_p itself.
    pub polynomial: Polynomial,
    /// e, which divides the degree.
    pub ramification_index: usize,
}

impl LocalField {
    /// Over Q_p.
    pub fn degree(&self) -> usize {
        self.polynomial.degree()
    }

    /// The degree of its residue field over F_p.
    pub fn residue_degree(&self) -> usize {
        self.degree() / self.ramification_index
    }
}

/// The p-adic L-series of an eigenform on one branch and quadratic twist.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct EigenformLSeries {
    /// The power of the Teichmüller character.
    pub branch: u64,
    /// The fundamental discriminant of the twist, and 1 for none.
    pub twist: i64,
    /// A series in T for each power of θ.
    pub coordinates: Vec<Series>,
    /// `None` only if the deepest Riemann sum vanishes to all the digits that are tried.
    pub invariants: Option<IwasawaInvariants>,
}

/// μ and λ of a series, or of half of it for p = 2. They do not depend on the precision.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct IwasawaInvariants {
    /// The least valuation of a coefficient, where that of p is 1.
    pub mu: Fraction,
    /// The first power of T that has it.
    pub lambda: u64,
    /// Whether a lower bound shows that no later coefficient is smaller. If not, they are the
    /// invariants of the deepest Riemann sum, and `mu` is an upper bound.
    pub proved: bool,
}
