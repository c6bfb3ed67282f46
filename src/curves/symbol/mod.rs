//! The modular symbol of a curve or of a quadratic twist, against the Néron period.
//!
//! A twist needs no symbol of its own level. If its a_n are χ(n) times those of a curve B, for a
//! character of discriminant D, then its period from r is Σ χ(b) λ(r + b/|D|) / √D, with λ that of B.

mod eigensymbol;
mod equations;
mod scale;
mod wiedemann;

use std::sync::Arc;

use eigensymbol::Eigensymbol;

use super::curve::Curve;
use super::lookup::{self, Twist};
use crate::arith::{is_fundamental_discriminant, kronecker};
use crate::flint::{Fraction, Integer};
use crate::symbols::Gl2;
use crate::work::{Observer, Result, ensure, invalid};

/// Keeps the entries of every matrix along a path within 63 bits.
const LARGEST_TWIST: u64 = 1 << 20;
const LARGEST_DENOMINATOR: u64 = 1 << 40;

/// The map from r to the real part of 2π ∫ f(r + it) dt over t > 0, divided by the integral Ω of the
/// Néron differential over all real points. It is exact.
pub struct ModularSymbol {
    /// Before the twist.
    pub(super) curve: Curve,
    pub(super) twist: i64,
    pub(super) base: Arc<Base>,
    /// The discriminant of χ, which is `twist` unless the twist makes the reduction better.
    pub(super) discriminant: i64,
    /// The pairs (b, χ(b)).
    character: Vec<(i64, i64)>,
    /// The symbol is this times [`ModularSymbol::unscaled`].
    pub(super) scale: Fraction,
}

/// What the twists of one sign share.
pub(super) struct Base {
    pub symbol: Eigensymbol,
    scale: Fraction,
    /// Modulo this, the value from a cusp to ∞ depends only on the class of the cusp under Γ_1(N).
    pub boundary_modulus: u64,
}

impl Base {
    fn new(curve: Curve, sign: i8, observer: &dyn Observer) -> Result<Self> {
        let symbol = Eigensymbol::new(curve, sign, observer)?;
        let closed = symbol.closed_paths();
        ensure(closed.gamma_1 > 0, "the curve's symbol is not a boundary symbol")?;
        let scale = scale::scale(&symbol, closed.gamma_0)?;
        Ok(Self { symbol, scale, boundary_modulus: closed.gamma_1 })
    }
}

impl ModularSymbol {
    /// The time grows like the square of the conductor, and the memory like the conductor.
    pub fn new(curve: &Curve, observer: &dyn Observer) -> Result<Self> {
        Ok(Self::of_twists(curve, &[1], observer)?.remove(0))
    }

    /// The symbols of the twists by some fundamental discriminants, each for its own minimal model.
    pub fn of_twists(curve: &Curve, twists: &[i64], observer: &dyn Observer) -> Result<Vec<Self>> {
        let is_valid =
            |&d: &i64| d.unsigned_abs() <= LARGEST_TWIST && is_fundamental_discriminant(d);
        if let Some(twist) = twists.iter().find(|twist| !is_valid(twist)) {
            return invalid(format!(
                "a twist must be a fundamental discriminant of size at most {LARGEST_TWIST}, and \
                 {twist} is not"
            ));
        }
        let mut symbols = Vec::<Self>::new();
        let found = lookup::twists(curve, twists, &|| observer.should_stop())?;
        for (&twist, Twist { base, discriminant, stretch }) in twists.iter().zip(found) {
            let sign = discriminant.signum() as i8;
            let mut known = symbols.iter().map(|symbol| &symbol.base);
            let base =
                match known.find(|known| known.symbol.sign == sign && known.symbol.curve == base) {
                    Some(known) => known.clone(),
                    None => Arc::new(Base::new(base, sign, observer)?),
                };
            // Ω is twice the generator of the real parts of the twist's lattice.
            let top = base.scale.numerator() * stretch.denominator();
            let bottom = base.scale.denominator() * stretch.numerator() * Integer::from(2);
            let scale = Fraction::new(&top, &bottom).expect("the lattice is not zero");
            let values =
                (0..discriminant.abs()).map(|b| (b, kronecker(discriminant, b as u64).into()));
            let character = values.filter(|&(_, value)| value != 0).collect();
            symbols.push(Self {
                curve: curve.clone(),
                twist,
                base,
                discriminant,
                character,
                scale,
            });
        }
        Ok(symbols)
    }

    /// The value at `numerator / denominator`. At 0 it is L(E, 1)/Ω.
    ///
    /// # Panics
    /// If the denominator is 0 or above 2^40.
    pub fn at(&self, numerator: i64, denominator: u64) -> Fraction {
        assert!(
            (1..=LARGEST_DENOMINATOR).contains(&denominator),
            "the denominator is out of range"
        );
        let value = self.unscaled(numerator.rem_euclid(denominator as i64), denominator as i64);
        Fraction::new(&(Integer::from(value) * self.scale.numerator()), self.scale.denominator())
            .expect("a denominator is not zero")
    }

    pub(super) fn unscaled(&self, numerator: i64, denominator: i64) -> i64 {
        let conductor = self.discriminant.abs();
        let path = |b: i64| {
            Gl2::to_infinity(numerator * conductor + b * denominator, denominator * conductor)
        };
        self.character.iter().map(|&(b, value)| value * self.base.symbol.on(path(b))).sum()
    }

    /// The power of p in the scale.
    pub(super) fn scale_valuation(&self, p: u64) -> i64 {
        let valuation = |n: &Integer| i64::from(n.valuation(p).expect("the scale is not zero"));
        valuation(self.scale.numerator()) - valuation(self.scale.denominator())
    }
}
