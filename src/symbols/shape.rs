//! Which moments of an image are wanted, and what they depend on.
//!
//! With P moments, moment j is meaningful modulo p^(P − j). Every matrix that acts has p | c, so
//! its block respects that; if also p | d, moment i enters multiplied by p^i.

use super::Action;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// All of them, each to its meaningful digits.
    Filtered,
    /// The same where p | d in every term, so that moment j needs only the moments below P − j.
    Contracting,
    /// The first few, to all P digits. More than one needs p | d in every term.
    Exact(usize),
}

impl Shape {
    pub(super) fn outputs(self, moments: usize) -> usize {
        if let Self::Exact(outputs) = self { outputs } else { moments }
    }

    /// The input moments that matter to any output. Those up to κ depend on no others.
    pub(super) fn inputs(self, action: &Action<'_>) -> usize {
        let (moments, classical) = (action.moments() as usize, action.classical_moments() as usize);
        match self {
            Self::Exact(outputs) if outputs <= classical => moments.min(classical),
            _ => moments,
        }
    }

    /// The digits of an output moment, and the number of input moments that it needs.
    pub(super) fn needs(self, moments: usize, output: usize) -> (u32, usize) {
        match self {
            Self::Filtered => ((moments - output) as u32, moments),
            Self::Contracting => ((moments - output) as u32, moments - output),
            Self::Exact(_) => (moments as u32, moments),
        }
    }

    /// A power of p that divides the share of an input moment in an output moment.
    pub(super) fn valuation(self, output: usize, input: usize) -> u32 {
        input.saturating_sub(self.last_unit_input(output)) as u32
    }

    /// The last input moment whose share in an output moment may be a unit.
    pub(super) fn last_unit_input(self, output: usize) -> usize {
        if self == Self::Filtered { output } else { 0 }
    }
}
