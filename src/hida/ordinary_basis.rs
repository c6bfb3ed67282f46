//! Stage 1: the ordinary overconvergent modular symbols in one weight.
//!
//! Writing each translate of a path in the generators extends U_p from the symbols to all tuples of
//! distributions. Modulo p the extension sees only total measures, so its ordinary part is free,
//! and a basis of it modulo p is the same in all weights of a class. Iterating U_p lifts that
//! basis, and the symbols are the combinations that satisfy the relations.
//!
//! The digits are right because the iteration ends only at X · U_p = X · A with A invertible, which
//! puts X in the ordinary part, and because every moment of every relation is then seen to vanish.

use super::failure::{ensure, failed, poll};
use super::level::Level;
use super::{Error, Observer};
use crate::padic::{Echelon, Matrix};
use crate::symbols::{Moments, Operator, Shape, Translator};

/// Which symbols are lifted. The signs are summands only for odd p.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Signs {
    Plus,
    Minus,
    Both,
}

impl Signs {
    /// Those that hold the symbols of `sign`.
    pub(super) fn holding(sign: i8, p: u64) -> Self {
        match (p, sign) {
            (2, _) => Self::Both,
            (_, 1) => Self::Plus,
            _ => Self::Minus,
        }
    }

    /// How often each cusp form occurs.
    pub(super) fn copies(self) -> usize {
        if self == Self::Both { 2 } else { 1 }
    }
}

/// U_p, followed by 1 ± the sign involution if one sign is wanted.
pub(super) struct Iteration<'a> {
    translator: &'a Translator<'a>,
    up: Operator,
    mirror: Option<Operator>,
    signs: Signs,
}

impl<'a> Iteration<'a> {
    pub(super) fn new(level: &Level, translator: &'a Translator<'a>, signs: Signs) -> Self {
        let up = translator.whole_operator(Shape::Contracting, &level.up);
        let mirror = (signs != Signs::Both)
            .then(|| translator.whole_operator(Shape::Filtered, &level.mirror));
        Self { translator, up, mirror, signs }
    }

    fn step(&self, vectors: &Moments) -> Moments {
        let image = self.up.image(&self.translator.spread(vectors));
        let Some(mirror) = &self.mirror else { return image };
        let mirrored = mirror.apply(&self.translator.spread(&image));
        Moments::new(match self.signs {
            Signs::Minus => image.matrix().sub(&mirrored),
            _ => image.matrix().add(&mirrored),
        })
    }

    /// The total measures modulo p of the ordinary part.
    pub(super) fn residual_basis(&self, observer: &dyn Observer) -> Result<Echelon, Error> {
        let Translator { domain, action, .. } = self.translator;
        let size = domain.generators().len() * action.degree();
        let mut span = Echelon::whole(action.ring().residue_field(), size);
        loop {
            poll(observer)?;
            let image = self.step(&Moments::new(span.basis().transpose()));
            let (smaller, _) = Echelon::eliminate(&image.total_measures());
            if smaller.rank() == span.rank() {
                return Ok(smaller);
            }
            span = smaller;
        }
    }

    /// The basis of the ordinary part whose total measures are the identity on the pivots of
    /// `residual`. `start` is that basis to fewer digits.
    pub(super) fn lift(
        &self,
        residual: &Echelon,
        start: &Moments,
        observer: &dyn Observer,
    ) -> Result<Moments, Error> {
        let wanted = self.translator.action.ring().precision();
        // A pass gains about one digit, so it is run with just one more than it can gain.
        let mut basis = start.with_precision(wanted.min(start.precision() + 1));
        let mut inverse = None;
        // Modulo p, the other part dies within one pass more than its dimension.
        for _ in 0..(residual.basis().cols() + 2) * (wanted as usize + 1) {
            poll(observer)?;
            let image = self.step(&basis);
            let on_pivots = image.matrix().select_rows(residual.pivots().iter().copied());
            let next = image.combine(inverse.insert(invert(&on_pivots, inverse.as_ref())?));
            let settled = Moments::new(next.matrix().sub(basis.matrix())).order();
            if settled == wanted {
                return Ok(next);
            }
            basis = next.with_precision(wanted.min(settled + 2).max(next.precision()));
        }
        Err(failed("the iteration of U_p converges"))
    }
}

/// The inverse of `matrix`, by Newton's method from the inverse of a nearby matrix.
fn invert(matrix: &Matrix, nearby: Option<&Matrix>) -> Result<Matrix, Error> {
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

/// The symbols in the span of a basis of the ordinary part.
pub(super) fn symbols(
    level: &Level,
    translator: &Translator<'_>,
    ordinary: &Moments,
) -> Result<Moments, Error> {
    let relations = translator.whole_operator(Shape::Filtered, &level.relations);
    let defects = relations.image(&translator.spread(ordinary));
    let violated = Echelon::span(&defects.moment(0))
        .ok_or_else(|| failed("the relations cut out a summand"))?;
    let solutions = violated.annihilator().basis().transpose();
    let vanish = defects.combine(&solutions).order() == ordinary.precision();
    ensure(vanish, "every moment of the relations vanishes")?;
    Ok(if violated.rank() == 0 { ordinary.clone() } else { ordinary.combine(&solutions) })
}
