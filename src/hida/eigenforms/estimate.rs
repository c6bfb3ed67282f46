//! What the eigenforms of one weight will cost.

use super::compute::digits_needed;
use super::request::EigenformRequest;
use super::specialisation::Given;
use crate::hida::compute::estimate::of_weights;
use crate::work::Estimate;

/// They cost about as much as one weight of the families would with all moments, and the L-invariants
/// as much again. Deep congruences, above all at p = 2, cost more.
pub fn estimate_eigenforms(request: &EigenformRequest) -> Estimate {
    priced(request, 1.0)
}

/// The same where the families are computed with them, and give most of them their series.
pub(crate) fn estimate_beside_families(request: &EigenformRequest) -> Estimate {
    priced(request, if request.space.p() > 7 { 0.3 } else { 1.0 })
}

fn priced(request: &EigenformRequest, share: f64) -> Estimate {
    if request.validate().is_err() {
        return Estimate::default();
    }
    let guard = if request.space.p() == 2 { 16 } else { 3 };
    // Only the classical moments need the digits of the L-invariants.
    let [most, least] = [false, true]
        .map(|l_invariants| digits_needed(request, Given { l_invariants, l_series: false }));
    let digits = most.min(least.max(request.weight as u32));
    // At level 4N there are twice as many paths.
    let paths = (request.wild_level() / request.space.p()) as u32;
    let weights = paths * (1 + u32::from(request.l_invariants));
    let whole = of_weights(&request.for_families(), weights, digits + guard);
    Estimate::new(share * whole.seconds, whole.bytes as f64)
}
