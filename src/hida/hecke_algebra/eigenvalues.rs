//! A family's Hecke eigenvalues in its residue field, and their comparison with another's.

use crate::hida::families::splitting::Residual;
use crate::hida::ordinary::module::{Operation, OrdinaryModule, Subquotient};
use crate::padic::{Echelon, Matrix};
use crate::work::{Result, failed};

/// The residue field F acts on a line of the socle. An element of F is held as a row: the first
/// coordinate on that line, composed with the element. So an eigenvalue costs a single path.
pub struct Eigenvalues<'a> {
    ordinary: &'a OrdinaryModule<'a>,
    line: Subquotient,
    /// Multiplication by a generator of F.
    generator: Matrix,
    /// Takes an element to its coordinates on the powers of the generator.
    to_powers: Matrix,
}

impl<'a> Eigenvalues<'a> {
    pub fn new(ordinary: &'a OrdinaryModule<'a>, residual: &Residual) -> Result<Self> {
        let Residual { socle, degree, generator, .. } = residual;
        let fault = || failed("the residue field acts on the socle");
        let first = |size: usize| Matrix::from_words(ordinary.ring(), 1, size, [1]);
        let on_socle = generator.matrix(&|operation| ordinary.matrix(operation, socle))?;
        let orbit = first(socle.rank()).krylov(&on_socle, *degree).mul(socle.basis());
        let line = Echelon::span(&orbit).filter(|line| line.rank() == *degree).ok_or_else(fault)?;
        let images = socle.coordinates(line.basis()).mul(&on_socle).mul(socle.basis());
        let generator = line.coordinates(&images).transpose();
        let to_powers = first(*degree).krylov(&generator, *degree).inverse().ok_or_else(fault)?;
        Ok(Self { ordinary, line: Subquotient::whole(&line), generator, to_powers })
    }

    fn degree(&self) -> usize {
        self.generator.rows()
    }

    pub fn one(&self) -> Matrix {
        Matrix::from_words(self.generator.ring(), 1, self.degree(), [1])
    }

    /// A row for each operation.
    pub fn of(&self, operations: &[Operation]) -> Result<Matrix> {
        self.ordinary.quotient_forms(operations, &self.line, &[0])
    }

    /// A row for each T_n.
    pub fn of_indices(&self, indices: &[u64]) -> Result<Matrix> {
        self.ordinary.hecke_forms(indices, &self.line, &[0])
    }

    /// The matrix of multiplication by an element.
    pub fn times(&self, element: &Matrix) -> Matrix {
        self.to_powers.mul(&element.krylov(&self.generator, self.degree()))
    }
}

/// An isomorphism between subfields of two residue fields.
#[derive(Clone)]
pub struct Matching<'a> {
    sides: [&'a Eigenvalues<'a>; 2],
    /// A subring of the product of the two fields, which meets the second in zero alone.
    graph: Echelon,
}

impl<'a> Matching<'a> {
    /// That of the prime fields.
    pub fn new(sides: [&'a Eigenvalues<'a>; 2]) -> Self {
        Self { sides, graph: Echelon::eliminate(&sides[0].one().beside(&sides[1].one())).0 }
    }

    /// The least extension that takes each row of `first` to that of `second`, if there is one.
    pub fn extended(&self, first: &Matrix, second: &Matrix) -> Option<Self> {
        let (mut graph, pairs) = (self.graph.clone(), first.beside(second));
        let halves = |rows: &Matrix| {
            [0..first.cols(), first.cols()..pairs.cols()].map(|cols| rows.select_cols(cols))
        };
        for row in 0..pairs.rows() {
            let rest = graph.reduce(pairs.row(row));
            if rest.is_zero() {
                continue;
            }
            // Each pass doubles the number of powers of the new element that the graph holds.
            let elements = halves(&rest);
            let mut powers = [0, 1].map(|side| self.sides[side].times(&elements[side]));
            loop {
                let [left, right] = halves(graph.basis());
                let products = left.mul(&powers[0]).beside(&right.mul(&powers[1]));
                let (larger, _) = Echelon::eliminate(&Matrix::stack([graph.basis(), &products]));
                if larger.pivots().iter().any(|&pivot| pivot >= first.cols()) {
                    return None;
                }
                if larger.rank() == graph.rank() {
                    break;
                }
                (graph, powers) = (larger, powers.map(|power| power.mul(&power)));
            }
        }
        Some(Self { sides: self.sides, graph })
    }

    /// The least extension under which the eigenvalues of `operations` agree.
    pub fn extended_to(&self, operations: &[Operation]) -> Result<Option<Self>> {
        Ok(self.extended(&self.sides[0].of(operations)?, &self.sides[1].of(operations)?))
    }
}
