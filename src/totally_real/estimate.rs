//! Costs that are known before the work is done. They depend on no machine.

use super::LFunction;
use super::method::{MAX_BYTES, MAX_SECONDS};
use crate::work::Estimate;

impl LFunction {
    /// The rough cost of `count` values up to the weight `weight`, with `bits` bits each. It is
    /// taken from the polynomial and the character as given, so it needs no outside program.
    pub(crate) fn estimate(&self, weight: u64, count: u32, bits: f64) -> Estimate {
        let (degree, limbs) = (self.field().degree() as i32, 1.0 + bits / 28.0);
        let (discriminant, level) = self.rough_size();
        if degree == 1 {
            let seconds = 3e-4 + level * weight as f64 * limbs * (3.0 + limbs) * 3e-8;
            return Estimate::new(seconds.min(MAX_SECONDS), 1e7 + level * 40.0);
        }
        let (width, count) = (f64::from(degree) * weight as f64, f64::from(count));
        let entries = width.powi(degree - 1) * count / f64::from(degree);
        let cones = (discriminant.sqrt() / 2.0).min(1e4) * 8f64.powi((degree - 3).max(0));
        let each =
            1e-4 + entries * limbs * (3e-7 + 1e-8 * level) + level.powi(degree) * width * 1e-8;
        let by_cones = cones * each + (4.0 + level) * width * limbs * 5e-7;
        let terms = 3.0 + width * level / 12.0;
        let elements =
            (1..=degree).fold(discriminant.sqrt(), |size, i| size * terms / f64::from(i));
        let by_restriction = elements * 6e-6 + count * terms.powi(3) * limbs * limbs * 2e-9;
        let (seconds, bytes) = match by_cones < by_restriction {
            true => {
                (by_cones, (200.0 * width.powi((degree - 1).max(1)) + 8.0 * level * width) * limbs)
            }
            false => (by_restriction, elements / terms * 2e3 + terms * terms * limbs * 60.0),
        };
        let startup = if degree > 2 { 0.1 } else { 0.0 };
        Estimate::new((seconds + startup).min(MAX_SECONDS), (bytes + 1e7).min(MAX_BYTES))
    }
}
