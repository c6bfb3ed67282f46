//! The steps of which both lifts are made: a pass of U_p, and a pass for a correction.

use super::level::SignedLevel;
use super::pivots::Pivots;
use crate::padic::Matrix;
use crate::symbols::{Moments, Operator, Shape, Translator};
use crate::work::{Observer, Result, ensure, failed, poll};

/// U_p on tuples of distributions.
pub struct Iteration<'a> {
    pub(super) translator: &'a Translator<'a>,
    up: Operator,
    observer: &'a dyn Observer,
}

/// The equation of a correction Δ to the basis X, whose defect is X · U_p − X · A over a power of p.
pub(super) struct Linearised<'a> {
    pub(super) basis: &'a Moments,
    pub(super) defect: &'a Moments,
    /// Of A.
    pub(super) inverse: &'a Matrix,
    pub(super) pivots: &'a Pivots,
}

/// The most digits that one correction gains. More make its own passes dearer, and fewer make more
/// of the passes at full precision.
pub(super) const DIGITS_AT_ONCE: u32 = 8;

impl<'a> Iteration<'a> {
    pub fn new(
        level: &SignedLevel,
        translator: &'a Translator<'a>,
        observer: &'a dyn Observer,
    ) -> Self {
        let up = translator.whole_operator(Shape::Contracting, &level.up);
        Self::with_operator(up, translator, observer)
    }

    /// `up` is that of [`Iteration::new`].
    pub fn with_operator(
        up: Operator,
        translator: &'a Translator<'a>,
        observer: &'a dyn Observer,
    ) -> Self {
        Self { translator, up, observer }
    }

    /// The first `moments` moments of the image, to as many digits as `vectors` has.
    pub(super) fn image(&self, vectors: &Moments, moments: u32) -> Result<Moments> {
        vectors.by_panels(|panel| {
            poll(self.observer)?;
            Ok(self.up.wide_image(&self.translator.spread(panel), moments))
        })
    }

    /// The image without the moments from `most` on.
    pub fn short_image(&self, vectors: &Moments, most: u32) -> Result<Moments> {
        vectors.by_panels(|panel| {
            poll(self.observer)?;
            Ok(self.up.short_image(&self.translator.spread(panel), most))
        })
    }

    /// One pass towards the solution, which gives `moments` moments to the digits of `correction`.
    pub(super) fn improved(
        &self,
        &Linearised { basis, defect, inverse, pivots }: &Linearised<'_>,
        correction: &Moments,
        moments: u32,
    ) -> Result<Moments> {
        let (image, digits) = (self.image(correction, moments)?, correction.precision());
        let change = pivots.values(&image).with_precision(digits);
        let along = basis.with_precision(moments).combine(&change);
        Ok(image
            .add(&defect.with_precision(moments))
            .sub(&along)
            .combine(&inverse.with_precision(digits)))
    }
}

/// The inverse of `matrix`, by Newton's method from the inverse of a nearby matrix.
pub(super) fn invert(matrix: &Matrix, nearby: Option<&Matrix>) -> Result<Matrix> {
    let Some(nearby) = nearby else {
        return matrix.inverse().ok_or_else(|| failed("U_p is invertible on the ordinary part"));
    };
    let identity = Matrix::identity(matrix.ring(), matrix.rows());
    let mut inverse = nearby.with_precision(matrix.precision());
    loop {
        let error = matrix.mul(&inverse).sub(&identity);
        let digits = error.valuation();
        ensure(digits > 0, "U_p modulo p stays the same from pass to pass")?;
        inverse = inverse.clone().sub_product(&inverse, &error);
        if 2 * digits >= matrix.precision() {
            return Ok(inverse);
        }
    }
}
