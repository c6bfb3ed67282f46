//! What a request will cost.

use super::Request;
use crate::arith::gamma0_index;

/// The cost of a request, from its parameters alone.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    /// The time on one thread.
    pub seconds: f64,
    /// The peak memory with one weight in progress.
    pub bytes: u64,
}

pub fn estimate(request: &Request) -> Estimate {
    let (space, digits) = (&request.space, f64::from(request.precision));
    let size = (gamma0_index(space.level() * space.p()) * space.orbit().size()) as f64 / 6.0;
    let blocks = size * (size + 20.0 * space.p() as f64);
    let bytes = 4e6 + 4.0 * blocks * digits * digits;
    Estimate { seconds: 1e-3 + 1e-12 * blocks * size * digits.powi(3), bytes: bytes as u64 }
}
