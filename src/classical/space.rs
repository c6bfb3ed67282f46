//! A space of modular forms: its name, its dimensions, and the limits on computing in it.

use std::fmt;

use crate::arith::{CharacterOrbit, Primitive, dimensions, sturm_bound};
use crate::work::{Error, Result};

pub const MAX_LEVEL: u64 = 100_000;
pub const MAX_WEIGHT: u32 = 1_000_000;
/// The largest l of a Hecke operator T_l.
pub const MAX_PRIME: u64 = 100_000;
/// The most terms of a q-expansion.
pub const MAX_TERMS: usize = 1_000_000;
/// The largest dimension over Q(χ) for anything but dimensions. Matrices are dense.
const MAX_DIMENSION: usize = 10_000;
/// The largest dimension over Q for anything but dimensions.
const MAX_RATIONAL_DIMENSION: usize = 40_000;

/// A Hecke-stable part of a space or of a family.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    /// Cusp forms and Eisenstein series.
    Full,
    /// Cusp forms, old and new.
    Cuspidal,
    /// Cuspidal, and new at the level. For Hida families that is the tame level.
    New,
}

impl Part {
    /// Each part holds the next.
    pub const ALL: [Self; 3] = [Self::Full, Self::Cuspidal, Self::New];

    /// The name in the database.
    pub fn name(self) -> &'static str {
        match self {
            Self::Full => "full",
            Self::Cuspidal => "cuspidal",
            Self::New => "new",
        }
    }
}

/// M_k(N, χ), summed over the Galois orbit of χ. It displays as its LMFDB label.
#[derive(Debug, Clone)]
pub struct Space {
    orbit: CharacterOrbit,
    weight: u32,
    pub(super) character: Primitive,
    /// In the order of [`Part::ALL`].
    dimensions: [usize; 3],
}

impl Space {
    /// The level is the modulus of `orbit`. A weight of the wrong parity gives the zero space.
    pub fn new(orbit: CharacterOrbit, weight: u32) -> Result<Self> {
        Self::check_range(orbit.character().modulus(), weight.into())?;
        let character = Primitive::of(orbit.character());
        Self { orbit, weight, character, dimensions: [0; 3] }.with_weight(weight)
    }

    /// The space of the same level and character in another weight. They share their tables.
    pub(crate) fn with_weight(&self, weight: u32) -> Result<Self> {
        let (level, chi) = (self.level(), &self.character);
        Self::check_range(level, weight.into())?;
        let mut space = Self { weight, dimensions: [0; 3], ..self.clone() };
        if space.has_right_parity() {
            let formulas = [dimensions::full, dimensions::cuspidal, dimensions::new];
            space.dimensions = formulas.map(|formula| formula(level, weight, chi));
        }
        Ok(space)
    }

    /// Whether χ(−1) = (−1)^k.
    pub(crate) fn has_right_parity(&self) -> bool {
        self.character.is_even() == self.weight.is_multiple_of(2)
    }

    fn check_range(level: u64, weight: u64) -> Result<()> {
        let outside = |what: String| Err(Error::Invalid(what));
        if !(1..=MAX_LEVEL).contains(&level) {
            return outside(format!("the level must lie in 1..{MAX_LEVEL}, and is {level}"));
        }
        if !(2..=MAX_WEIGHT.into()).contains(&weight) {
            return outside(format!("the weight must lie in 2..{MAX_WEIGHT}, and is {weight}"));
        }
        Ok(())
    }

    /// N.
    pub fn level(&self) -> u64 {
        self.orbit.character().modulus()
    }

    /// k.
    pub fn weight(&self) -> u32 {
        self.weight
    }

    /// The Galois orbit of χ.
    pub fn orbit(&self) -> &CharacterOrbit {
        &self.orbit
    }

    /// The degree of Q(χ).
    pub fn degree(&self) -> usize {
        self.orbit.size() as usize
    }

    /// The dimension over Q(χ).
    pub fn dimension(&self, part: Part) -> usize {
        self.dimensions[part as usize]
    }

    /// The dimension over Q, which the LMFDB lists.
    pub fn rational_dimension(&self, part: Part) -> usize {
        self.dimension(part) * self.degree()
    }

    /// A form is determined, also modulo a prime, by its a_n for n up to this.
    pub fn sturm_bound(&self) -> usize {
        sturm_bound(self.level(), self.weight.into())
    }

    /// Refuses a space that is too large for anything but its dimensions.
    pub(crate) fn check_size(&self) -> Result<()> {
        let sizes = [
            (self.dimension(Part::Full), MAX_DIMENSION, "Q(χ)"),
            (self.rational_dimension(Part::Full), MAX_RATIONAL_DIMENSION, "Q"),
        ];
        match sizes.into_iter().find(|(dimension, limit, _)| dimension > limit) {
            Some((dimension, limit, field)) => Err(Error::Invalid(format!(
                "{self} has dimension {dimension} over {field}, and the limit is {limit}"
            ))),
            None => Ok(()),
        }
    }

    /// Deligne's bound d(n) n^((k − 1) / 2) on a newform's a_n, for all n up to `last`, in bits.
    pub(super) fn coefficient_bits(&self, last: usize) -> f64 {
        let mut divisor_counts = vec![0_u32; last + 1];
        for divisor in 1..=last {
            divisor_counts[divisor..].iter_mut().step_by(divisor).for_each(|count| *count += 1);
        }
        let most = divisor_counts.into_iter().fold(1, u32::max);
        f64::from(most).log2() + self.half_weight_bits(last.max(1) as u64)
    }

    /// n^((k − 1) / 2), in bits.
    pub(super) fn half_weight_bits(&self, n: u64) -> f64 {
        f64::from(self.weight - 1) / 2.0 * (n as f64).log2()
    }
}

pub(super) fn check_terms(terms: usize) -> Result<()> {
    if terms > MAX_TERMS {
        return Err(Error::Invalid(format!(
            "{terms} terms were asked for, and the limit is {MAX_TERMS}"
        )));
    }
    Ok(())
}

impl fmt::Display for Space {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}.{}", self.level(), self.weight, self.orbit.letters())
    }
}
