//! What the eigenforms of one weight will cost.

use super::compute::digits_needed;
use super::request::EigenformRequest;
use super::specialisation::Given;
use crate::hida::compute::estimate::of_weights;
use crate::work::Estimate;

/// They cost about as much as one weight of the families would with as many digits, and the
/// L-invariants as much again. Deep congruences, above all at p = 2, cost more.
pub fn estimate_eigenforms(request: &EigenformRequest) -> Estimate {
    if request.validate().is_err() {
        return Estimate::default();
    }
    let guard = if request.space.p() == 2 { 16 } else { 3 };
    // At level 4N there are twice as many paths.
    let paths = (request.wild_level() / request.space.p()) as u32;
    let weights = paths * (1 + u32::from(request.l_invariants));
    of_weights(&request.for_families(), weights, digits_needed(request, Given::default()) + guard)
}
