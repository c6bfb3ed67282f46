//! How large one attempt at a triple product is.

use super::Triple;
use crate::arith::valuation;
use crate::overconvergent::OrdinaryRequest;
use crate::overconvergent::decay::Decay;
use crate::overconvergent::estimate::{Shape, working_ring};
use crate::work::{Estimate, Result};

#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    /// The working precision.
    pub digits: u32,
    /// T_l can be read off the ordinary forms for at least the primes up to this.
    pub hecke_bound: u64,
    /// Beyond the allowance.
    pub headroom: u32,
}

impl Effort {
    pub const FIRST: Self = Self { digits: 4, hecke_bound: 8, headroom: 0 };
}

impl Triple {
    /// The cost for one embedding of the character, or an error past the limits.
    pub(crate) fn estimate(&self, precision: u32) -> Result<Estimate> {
        working_ring(self.p(), precision)?;
        let digits = Effort::FIRST.digits.max(precision + 1);
        let shape = self.plan(Effort { digits, ..Effort::FIRST })?.1;
        Ok(shape.cost(&self.disc, working_ring(self.p(), digits)?, 1))
    }

    /// How often U_p is applied to the q-expansion: level p^r makes a form less overconvergent.
    pub(super) fn steps(&self) -> u32 {
        self.spaces.iter().map(|space| valuation(space.level(), self.p())).fold(1, u32::max)
    }

    /// Whether p² divides a level, so that the depth of the Katz basis rests on an estimate. The
    /// view `triple_product_depths` has the same rule.
    pub fn has_estimated_depth(&self) -> bool {
        self.steps() > 1
    }

    /// A bound on the norm of d^(−1−t) g^\[p\] · h on the circle v(Hasse) = 1/(p + 1), in digits.
    ///
    /// The first factor is ±1/t! times a component of the primitive of g^\[p\] in Sym^t of de Rham
    /// cohomology. On a supersingular disc that is Y ∫ Y⁻¹ g^\[p\], for a fundamental matrix Y of
    /// the connection. Only its polar part needs a bound, since the rest is no larger on the circle
    /// than on the ordinary locus; so the constant of integration plays no part. Where p² divides a
    /// level, the last term is an estimate.
    fn allowance(&self, digits: u32) -> u32 {
        let (p, [k, l, m]) = (self.p(), self.spaces.each_ref().map(|s| u64::from(s.weight())));
        let (decay, t) = (Decay::new(&self.disc, k as i64), l - 2);
        let has_p = self.spaces[1].level().is_multiple_of(p);
        // In units of 1/(p + 1): V raises the norm of a form of weight l by l, and E^(−j) by aj. In
        // rank two the coefficient of z^i in Y has at most p^log_p(i) below it (Dwork and Robba),
        // so Y and Y⁻¹ each cost t, and 2t for p = 2. h costs 1 if p divides its level, and
        // otherwise nothing; integration gains that back. The floor l + m is a margin.
        let depleted = if has_p { l + p } else { l.max(p + 1) };
        let sections = 2 * t * if p == 2 { 2 } else { 1 };
        let twist = decay.twist(k as i64) as u64 * decay.hasse_power();
        let norm = ((depleted + sections).max(l + m) + twist).div_ceil(p + 1) + t / (p - 1);
        // Integration divides by the order of a pole. Those above this one vanish to the precision.
        let order = 2 * (p + 1) * decay.hasse_power() * (u64::from(digits) + norm + 2 * l + m);
        // A form with p in its level grows towards the other component of the modular curve.
        let level = u64::from(has_p) * (l - 1) + u64::from(self.steps() - 1) * (l + m);
        (norm + u64::from(order.ilog(p)) + level) as u32
    }

    pub(super) fn plan(&self, effort: Effort) -> Result<(OrdinaryRequest, Shape)> {
        let weight = self.spaces[0].weight().into();
        let decay = Decay::new(&self.disc, weight);
        // The ordinary forms are told apart modulo p within this many terms.
        let pivots = self.disc.sturm_terms(decay.block_weight(decay.depth(1)));
        let request = OrdinaryRequest {
            weight,
            precision: effort.digits,
            terms: (effort.hecke_bound as usize * pivots).max(self.p() as usize + 1),
            headroom: self.allowance(effort.digits) + effort.headroom,
        };
        Ok((request, request.shape(&self.disc, 1)?))
    }
}
