//! An order in a product of p-adic fields, its maximal order, and the fields.
//!
//! The maximal order comes from the algorithm of Pohst and Zassenhaus. Each order on the way has a
//! basis of exact combinations of the first one's, over a common denominator p^c. So its products
//! are known to 2c digits fewer, however many steps have led to it.

use super::MOST_TRIALS;
use super::lattice::{Saturated, enlargement, scaled_inverse, without_content};
use super::valuation_ring::ValuationRing;
use crate::arith::Draws;
use crate::flint::PrimeField;
use crate::hida::failure::{Attempt, Failure};
use crate::padic::{Echelon, Matrix};
use crate::work::{Observer, Result, ensure, failed, poll};

/// One field of an algebra.
pub struct Component {
    pub integers: ValuationRing,
    /// The elements w, wθ, wθ², … of the algebra, for some w ≠ 0 that lies in this field.
    pub ideal: Matrix,
}

/// The fields of the reduced commutative algebra with 1 that has some square matrices as its basis
/// over Q_p. Each is flattened to a row of `basis`.
pub fn components(basis: &Matrix, observer: &dyn Observer) -> Attempt<Vec<Component>> {
    let lattice = Saturated::new(basis, basis.rows())?;
    let (maximal, numerators) = Order::of_matrices(&lattice.rows)?.maximal(observer)?;
    let to_basis = without_content(&numerators.mul(&lattice.numerators))?;
    let component = |factor: &Echelon| {
        let Component { integers, ideal } = maximal.component(factor)?;
        Ok(Component { integers, ideal: without_content(&ideal.mul(&to_basis))? })
    };
    maximal.local_factors()?.iter().map(component).collect()
}

/// Row i holds the matrix of multiplication by the i-th element of a basis.
struct Order(Matrix);

impl Order {
    /// All integral matrices of an algebra, given by a basis.
    fn of_matrices(basis: &Matrix) -> Result<Self> {
        let (rank, size) = (basis.rows(), basis.cols().isqrt());
        let entries = Echelon::eliminate(&basis.residue()).0.pivots().to_vec();
        let coordinates = (basis.select_cols(entries.iter().copied()).inverse())
            .ok_or_else(|| failed("a Hecke algebra has the rank of its forms"))?;
        let stacked = basis.clone().reshaped(rank * size, size);
        let products = |at: usize| {
            let products = stacked.mul(&basis.row(at).reshaped(size, size));
            let products = products.reshaped(rank, size * size);
            products.select_cols(entries.iter().copied()).mul(&coordinates).flattened()
        };
        Ok(Self(Matrix::stack(&(0..rank).map(products).collect::<Vec<_>>())))
    }

    fn rank(&self) -> usize {
        self.0.rows()
    }

    fn multiplication(&self, element: &Matrix) -> Matrix {
        element.mul(&self.0).reshaped(self.rank(), self.rank())
    }

    /// The larger order whose basis is `numerators` / p^`exponent`, to `digits` digits.
    fn enlarged(&self, numerators: &Matrix, exponent: u32, digits: u32) -> Attempt<Self> {
        let (rank, needed) = (self.rank(), digits + 2 * exponent);
        let inverse = scaled_inverse(numerators, exponent)?;
        let table = numerators.mul(&self.0.with_precision(needed)).reshaped(rank * rank, rank);
        let table = table.mul(&inverse).reshaped(rank, rank * rank);
        let row = |at: usize| numerators.mul(&table.row(at).reshaped(rank, rank)).flattened();
        let table = Matrix::stack(&(0..rank).map(row).collect::<Vec<_>>());
        ensure(table.valuation() >= 2 * exponent, "the multipliers of an ideal are a ring")?;
        Ok(Self(table.shifted_down(2 * exponent)))
    }

    /// The maximal order, and the numerators of its basis.
    fn maximal(&self, observer: &dyn Observer) -> Attempt<(Self, Matrix)> {
        let (ring, precision) = (self.0.ring(), self.0.precision());
        let (mut numerators, mut exponent) = (Matrix::identity(ring, self.rank()), 0);
        loop {
            poll(observer)?;
            if precision < 2 * exponent + 2 {
                return Err(Failure::NeedsDigits(2 * exponent + 2));
            }
            let multipliers = self.enlarged(&numerators, exponent, 2)?.multipliers();
            if multipliers.rank() == 0 {
                let maximal = self.enlarged(&numerators, exponent, precision - 2 * exponent)?;
                // The numerators are exact, and more digits cost the callers none.
                return Ok((maximal, numerators.with_precision(2 * precision)));
            }
            numerators = enlargement(&multipliers, ring).mul(&numerators);
            match numerators.valuation() {
                0 => exponent += 1,
                // Any last digit gives a basis of the same order.
                _ => numerators = numerators.shifted_down(1).with_precision(precision),
            }
        }
    }

    /// x ↦ x^p, modulo p.
    fn frobenius(&self) -> Matrix {
        let (table, rank) = (self.0.residue(), self.rank());
        let (basis, exponent) = (Matrix::identity(table.ring(), rank), table.ring().p() - 1);
        let power = |at: usize| {
            let (mut power, mut square) = (basis.row(at), table.row(at).reshaped(rank, rank));
            for bit in 0..=exponent.ilog2() {
                if bit > 0 {
                    square = square.mul(&square);
                }
                if (exponent >> bit) & 1 == 1 {
                    power = power.mul(&square);
                }
            }
            power
        };
        Matrix::stack(&(0..rank).map(power).collect::<Vec<_>>())
    }

    /// The x modulo p with xJ ⊂ pJ, for the radical J. The order is maximal if there is none but 0.
    fn multipliers(&self) -> Echelon {
        let radical = Echelon::kernel(&self.frobenius().power_beyond(self.rank()));
        if radical.rank() == 0 {
            return radical;
        }
        let lift = radical.basis().with_precision(2);
        let in_radical = |at: usize| {
            let products = lift.mul(&self.multiplication(&lift.row(at)));
            let on_lift = radical.coordinates(&products);
            let rest = products.sub_product(&on_lift, &lift).select_cols(radical.free_columns());
            on_lift.residue().beside(&rest.shifted_down(1)).flattened()
        };
        let products: Vec<_> = (0..radical.rank()).map(in_radical).collect();
        radical.embed(&Echelon::kernel(&Matrix::stack(&products)))
    }

    /// What Frobenius fixes modulo p is spanned by the idempotents (Berlekamp).
    fn local_factors(&self) -> Result<Vec<Echelon>> {
        let (ring, rank) = (self.0.ring(), self.rank());
        let identity = Matrix::identity(ring.residue_field(), rank);
        let fixed = Echelon::kernel(&self.frobenius().sub(&identity));
        let mut factors = vec![Echelon::whole(ring, rank)];
        for at in 0..fixed.rank() {
            let element = fixed.basis().row(at).with_precision(ring.precision());
            let multiplication = self.multiplication(&element);
            for factor in std::mem::take(&mut factors) {
                let matrix = factor.restrict(&multiplication);
                let roots = PrimeField::new(ring.p()).factor(&matrix.residue().charpoly());
                if roots.len() == 1 {
                    factors.push(factor);
                    continue;
                }
                for (root, _) in roots {
                    let (nilpotent, _) = (matrix.evaluate(&root).fitting_decomposition(1))
                        .ok_or_else(|| failed("an idempotent lifts"))?;
                    factors.push(factor.embed(&nilpotent));
                }
            }
        }
        ensure(factors.len() == fixed.rank(), "each idempotent gives a field")?;
        Ok(factors)
    }

    /// A local factor of a maximal order, in powers of a unit. That one is found proves the factor a
    /// field, whatever came before.
    fn component(&self, factor: &Echelon) -> Result<Component> {
        let (ring, degree, mut draws) = (self.0.ring(), factor.rank(), Draws::default());
        for _ in 0..MOST_TRIALS {
            let element = Matrix::from_fn(ring, 1, degree, |_, _| draws.below(ring.p()).into());
            let matrix = factor.restrict(&self.multiplication(&element.mul(factor.basis())));
            let polynomial = matrix.charpoly();
            let is_unit = polynomial.coefficient(0).residue(ring.p()) != 0;
            if let Some(integers) = ValuationRing::new(polynomial, ring).filter(|_| is_unit) {
                let ideal = element.krylov(&matrix, degree).mul(factor.basis());
                return Ok(Component { integers, ideal });
            }
        }
        Err(failed("the integers of a p-adic field have a generator"))
    }
}
