//! The ordinary subspace in any weight, and the projection onto it in three stages.

use super::Disc;
use super::decay::Decay;
use super::estimate::{Shape, working_ring};
use super::katz::KatzBasis;
use super::low_weights::ClassicalBases;
use super::scalars::{Scalars, to_row, to_series};
use crate::flint::{Integer, QSeries};
use crate::padic::{Echelon, Matrix};
use crate::work::{Error, Result, Stop, failed, poll};

/// The subspace is lifted this many digits at a time, since early passes need few.
const DIGITS_A_ROUND: usize = 4;

/// What is wanted of an ordinary subspace.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct OrdinaryRequest {
    /// Any integer of the disc.
    pub weight: i64,
    /// Everything comes back modulo p^precision.
    pub precision: u32,
    /// The least number of coefficients in the q-expansions that come back.
    pub terms: usize,
    /// A form to be projected must be overconvergent up to v(Hasse) = 1/(p + 1), and
    /// p^headroom times it must be integral there. A large weight counts as a factor E^j, for the
    /// lift E of the Hasse invariant: a classical form of weight k needs about k / (p² − 1).
    pub headroom: u32,
}

impl OrdinaryRequest {
    /// With as many terms as determine a form, and no headroom.
    pub fn new(weight: i64, precision: u32) -> Self {
        Self { weight, precision, terms: 0, headroom: 0 }
    }

    pub(super) fn shape(&self, disc: &Disc, degree: usize) -> Result<Shape> {
        disc.require(self.weight)?;
        let digits = self.precision.saturating_add(self.headroom);
        working_ring(disc.p(), self.precision).and(working_ring(disc.p(), digits))?;
        let decay = Decay::new(disc, self.weight);
        Shape::new(decay, decay.depth(self.precision).max(decay.reach(digits)), self.terms, degree)
    }
}

/// The ordinary overconvergent forms of one weight.
///
/// A q-expansion lists a_0, a_1, …. For a character of order n > 2, each a_i takes φ(n) places: its
/// coordinates on 1, ζ, ζ², …, where the orbit's first character has the values ζ^exponent.
///
/// ```
/// use hidadb::arith::CharacterOrbit;
/// use hidadb::overconvergent::{Disc, OrdinaryRequest, OrdinarySubspace};
/// let disc = Disc::new(5, 0, CharacterOrbit::trivial(1))?;
/// let space = OrdinarySubspace::new(&disc, OrdinaryRequest::new(0, 10), &|| false)?;
/// // In weight 0 the constants are the only ordinary forms.
/// assert_eq!(space.basis().rank(), 1);
/// let mut one = vec![0.into(); space.terms_needed()];
/// one[0] = 1.into();
/// assert_eq!(space.project(&one, &|| false)?, space.basis().basis().entries());
/// # Ok::<(), hidadb::Error>(())
/// ```
pub struct OrdinarySubspace<'a> {
    katz: KatzBasis<'a>,
    twist: i64,
    u_p_on_katz: Matrix,
    /// In coordinates on the Katz basis.
    span: Echelon,
    basis: Echelon,
    /// From coordinates on `span` to those on `basis`.
    to_basis: Matrix,
    u_p_on_basis: Matrix,
}

impl<'a> OrdinarySubspace<'a> {
    /// Finds the subspace from the matrix of U_p on a Katz basis.
    pub fn new(disc: &'a Disc, request: OrdinaryRequest, stop: Stop) -> Result<Self> {
        request.shape(disc, disc.orbit().size() as usize)?;
        let scalars = Scalars::whole(disc, working_ring(disc.p(), request.precision)?);
        Self::over(disc, scalars, request, stop)
    }

    pub(super) fn over(
        disc: &'a Disc,
        scalars: Scalars,
        request: OrdinaryRequest,
        stop: Stop,
    ) -> Result<Self> {
        let (decay, shape) =
            (Decay::new(disc, request.weight), request.shape(disc, scalars.degree())?);
        let katz = KatzBasis::new(decay, shape, scalars, &mut ClassicalBases::new(), stop)?;
        let (twist, u_p) = (decay.twist(request.weight), katz.u_p(request.weight, stop)?);
        let span = unit_root_subspace(&u_p, katz.block(decay.depth(1)).end, stop)?;

        let terms = request.terms.max(shape.checked);
        let twisted = katz.expand(span.basis(), terms, stop)?;
        let factor = katz.scalars().include(&katz.hasse_power(twist, terms));
        let untwist = |row| to_row(katz.ring(), &to_series(&twisted.row(row)).mul(&factor));
        let rows: Vec<_> = (0..span.rank()).map(untwist).chain([twisted.select_rows([])]).collect();
        let expansions = Matrix::stack(&rows);
        let independent = || failed("the ordinary forms are independent modulo p");
        let basis = Echelon::span(&expansions).filter(|basis| basis.rank() == span.rank());
        let basis = basis.ok_or_else(independent)?;
        let to_basis = basis.coordinates(&expansions);
        let u_p_on_basis =
            to_basis.solve(&span.restrict(&u_p).mul(&to_basis)).ok_or_else(independent)?;
        Ok(Self { katz, twist, u_p_on_katz: u_p, span, basis, to_basis, u_p_on_basis })
    }

    /// The q-expansions of a basis over Z_p, in echelon form.
    pub fn basis(&self) -> &Echelon {
        &self.basis
    }

    /// The matrix of U_p on rows of coordinates on the basis.
    pub fn u_p(&self) -> &Matrix {
        &self.u_p_on_basis
    }

    /// How many coefficients a_i [`OrdinarySubspace::project`] reads.
    pub fn terms_needed(&self) -> usize {
        self.katz.ring().p() as usize * self.katz.shape.checked
    }

    /// The q-expansion of the ordinary projection of an overconvergent form.
    ///
    /// A form that is not one fails with [`Error::NotOverconvergent`], unless it agrees with one
    /// on the coefficients of U_p(form) that are read.
    pub fn project(&self, form: &[Integer], stop: Stop) -> Result<Vec<Integer>> {
        let needed = self.terms_needed() * self.katz.scalars().degree();
        if form.len() < needed {
            let given = form.len();
            return Err(Error::Invalid(format!(
                "the projection needs {needed} coefficients, but the q-expansion has only {given}"
            )));
        }
        let form = QSeries::new(&self.katz.ring().modulus(), needed, form.iter().cloned());
        Ok(self.coordinates_of_projection(&form, 1, stop)?.mul(self.basis.basis()).entries())
    }

    /// The projection on the basis, for a form that `steps` applications of U_p take into the
    /// span of the Katz basis.
    pub(super) fn coordinates_of_projection(
        &self,
        form: &QSeries,
        steps: u32,
        stop: Stop,
    ) -> Result<Matrix> {
        let (ring, scalars, terms) =
            (self.katz.ring(), self.katz.scalars(), self.katz.shape.checked);
        // Stage 1: U_p on the q-expansion improves the overconvergence.
        let image = scalars.every(ring.p().pow(steps) as usize, form, terms);
        let twisted = image.mul(&scalars.include(&self.katz.hasse_power(-self.twist, terms)));
        let mut vector =
            self.katz.coordinates(&to_row(ring, &twisted)).ok_or(Error::NotOverconvergent)?;
        // Stage 2: U_p on the Katz basis, until nothing of positive slope is left.
        let mut steps = steps as usize;
        let most_steps = steps + self.u_p_on_katz.rows() * ring.precision() as usize;
        while !self.span.reduce(vector.clone()).is_zero() {
            poll(stop)?;
            (vector, steps) = (vector.mul(&self.u_p_on_katz), steps + 1);
            if steps > most_steps {
                return Err(failed("U_p is nilpotent modulo the ordinary subspace"));
            }
        }
        // Stage 3: the small matrix on the ordinary subspace undoes those steps.
        let back = self.u_p_on_basis.inverse().ok_or_else(|| failed("U_p has unit roots"))?;
        let coordinates = self.span.coordinates(&vector).mul(&self.to_basis);
        Ok((0..steps).fold(coordinates, |coordinates, _| coordinates.mul(&back)))
    }
}

/// The summand on which `u_p` is invertible. Modulo p it lies in the first `leading` coordinates,
/// which are stable. A stable summand that reduces to it can be no other, so the iteration needs no
/// bound on the least positive slope: it runs until nothing changes.
fn unit_root_subspace(u_p: &Matrix, leading: usize, stop: Stop) -> Result<Echelon> {
    let (size, precision) = (u_p.rows(), u_p.precision());
    let power = u_p.part(0..leading, 0..leading).residue().power_beyond(leading);
    let padded = power.beside(&Matrix::zero(power.ring(), leading, size - leading));
    let mut rows = Echelon::eliminate(&padded).0.basis().clone();
    for digits in (1..precision).step_by(DIGITS_A_ROUND).skip(1).chain([precision]) {
        rows = rows.with_precision(digits);
        for pass in 0.. {
            poll(stop)?;
            let image = Echelon::eliminate(&rows.mul(u_p)).0;
            if *image.basis() == rows {
                break;
            }
            if image.rank() != rows.rows() || pass > size * DIGITS_A_ROUND {
                return Err(failed("U_p settles on its ordinary subspace"));
            }
            rows = image.basis().clone();
        }
    }
    Ok(Echelon::eliminate(&rows).0)
}
