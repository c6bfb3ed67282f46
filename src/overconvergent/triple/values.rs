//! L_p(f, g, h) to a given precision.
//!
//! What congruences cost does not depend on the precision. So a cheap attempt with few digits
//! measures it, and the next has that many to spare. Every attempt tracks its own digits.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use num_integer::Integer as _;

use super::Triple;
use super::abel_jacobi::abel_jacobi;
use super::coefficient::Coefficient;
use super::forms::{Choice, Form, Newforms, value_of};
use crate::arith::valuation;
use crate::classical::Stop;
use crate::flint::{Integer, QSeries};
use crate::overconvergent::decay::Decay;
use crate::overconvergent::error::{Error, Result, broken};
use crate::overconvergent::estimate::{Shape, working_ring};
use crate::overconvergent::scalars::Scalars;
use crate::overconvergent::{Estimate, Number, OrdinaryRequest, OrdinarySubspace};
use crate::padic::Ring;

/// Each attempt doubles the digits or makes up a measured loss, so a few suffice.
const MOST_ATTEMPTS: usize = 12;
const FIRST_DIGITS: u32 = 4;
const FIRST_HECKE_BOUND: u64 = 8;

/// L_p(f, g, h) under one choice of embeddings into Z_p.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TripleProduct {
    /// For each of f, g and h, congruences that single out its embedding; empty if it is rational.
    pub embeddings: [String; 3],
    /// Or why there are none.
    pub values: std::result::Result<Values, String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Values {
    pub l_value: Number,
    /// Where [`Triple::has_abel_jacobi`], and f and h have one embedding.
    pub abel_jacobi: Option<Number>,
}

impl TripleProduct {
    /// The same row with at most this precision.
    pub fn truncated(&self, precision: u32) -> Self {
        let values = self.values.clone().map(|values| values.truncated(precision.into()));
        Self { embeddings: self.embeddings.clone(), values }
    }
}

impl Values {
    fn precision(&self) -> i64 {
        self.abel_jacobi.iter().fold(self.l_value.precision(), |least, x| least.min(x.precision()))
    }

    fn truncated(&self, precision: i64) -> Self {
        let abel_jacobi = self.abel_jacobi.as_ref().map(|x| x.truncated(precision));
        Self { l_value: self.l_value.truncated(precision), abel_jacobi }
    }
}

impl Triple {
    /// A row for each choice of embeddings under which the characters multiply to 1, with values
    /// modulo p^precision. It is an error if no row has any.
    pub fn values(&self, precision: u32, stop: Stop) -> Result<Vec<TripleProduct>> {
        self.estimate(precision)?;
        let newforms = Newforms::find(self, stop)?;
        let glimpse = newforms.embed(Ring::new(self.p(), 2), [self.p() as usize + 1; 3], stop)?;
        let choices = glimpse.choices();
        let Some(&first) = choices.first() else {
            let why = "the product of the characters is not trivial under any embeddings into Z_p";
            return Err(Error::Invalid(why.into()));
        };
        let ordinary: Vec<_> =
            choices.iter().copied().filter(|&choice| glimpse.obstacle(choice).is_none()).collect();
        if let Some(why) = glimpse.obstacle(first).filter(|_| ordinary.is_empty()) {
            return Err(Error::Invalid(why));
        }
        let mut found = self.to_precision(&newforms, &ordinary, precision, stop)?.into_iter();
        let row = |choice| TripleProduct {
            embeddings: glimpse.chosen(choice).map(|form| form.embedded.description.clone()),
            values: match glimpse.obstacle(choice) {
                Some(why) => Err(why),
                None => Ok(found.next().expect("each ordinary choice has a value")),
            },
        };
        Ok(choices.into_iter().map(row).collect())
    }

    /// The cost for one embedding of the character, or an error past the limits.
    pub fn estimate(&self, precision: u32) -> Result<Estimate> {
        working_ring(self.p(), precision)?;
        let ring = working_ring(self.p(), precision + 1)?;
        let shape = self.plan(ring.precision(), FIRST_HECKE_BOUND)?.1;
        Ok(shape.cost(&self.disc, ring, 1))
    }

    fn to_precision(
        &self,
        newforms: &Newforms,
        choices: &[Choice],
        precision: u32,
        stop: Stop,
    ) -> Result<Vec<Values>> {
        let (mut digits, mut hecke_bound) = (FIRST_DIGITS, FIRST_HECKE_BOUND);
        for _ in 0..MOST_ATTEMPTS {
            let Some(all) = self.attempt(newforms, choices, digits, hecke_bound, stop)? else {
                (digits, hecke_bound) = (2 * digits, 2 * hecke_bound);
                continue;
            };
            let missing = all.iter().map(|values| i64::from(precision) - values.precision()).max();
            match missing {
                Some(missing @ 1..) => digits += missing as u32,
                _ => {
                    return Ok(all
                        .iter()
                        .map(|values| values.truncated(precision.into()))
                        .collect());
                }
            }
        }
        Err(broken("Hecke operators tell f from the other ordinary eigenforms"))
    }

    /// How often U_p is applied to the q-expansion: level p^r makes a form less overconvergent.
    fn steps(&self) -> u32 {
        self.spaces.iter().map(|space| valuation(space.level(), self.p())).fold(1, u32::max)
    }

    /// An allowance for the norm of d^(−1−t) g^\[p\] · h on the circle v(Hasse) = 1/(p + 1).
    fn headroom(&self, digits: u32) -> u32 {
        let (p, weight) = (self.p(), |i: usize| u64::from(self.spaces[i].weight()));
        let decay = Decay::new(&self.disc, weight(0) as i64);
        // V raises the norm of a form of weight l by l / (p + 1), and E^(−j) by aj / (p + 1).
        let twist = decay.twist(weight(0) as i64) as u64 * decay.hasse_power();
        let forms = (weight(1) + weight(2) + twist).div_ceil(p + 1);
        // Integrating a pole of order n, 1 + t times, divides by as many consecutive numbers.
        let poles = 2 * decay.hasse_power() * (u64::from(digits) + weight(1) + weight(2));
        let integrals = (weight(1) - 2) / (p - 1) + u64::from(poles.ilog(p));
        let wild = u64::from(self.steps() - 1) * (weight(1) + weight(2));
        (forms + integrals + wild) as u32
    }

    fn plan(&self, digits: u32, hecke_bound: u64) -> Result<(OrdinaryRequest, Shape)> {
        let weight = self.spaces[0].weight().into();
        let decay = Decay::new(&self.disc, weight);
        // The ordinary forms are told apart modulo p within this many terms.
        let pivots = self.disc.sturm_terms(decay.block_weight(decay.depth(1)));
        let terms = (hecke_bound as usize * pivots).max(self.p() as usize + 1);
        let request =
            OrdinaryRequest { weight, precision: digits, terms, headroom: self.headroom(digits) };
        Ok((request, request.shape(&self.disc, 1)?))
    }

    /// The values that `digits` give, or `None` if these are too few to give any.
    fn attempt(
        &self,
        newforms: &Newforms,
        choices: &[Choice],
        digits: u32,
        hecke_bound: u64,
        stop: Stop,
    ) -> Result<Option<Vec<Values>>> {
        let (request, shape) = self.plan(digits, hecke_bound)?;
        let ring = working_ring(self.p(), digits)?;
        let long = self.p().pow(self.steps()) as usize * shape.checked;
        let embeddings =
            newforms.embed(ring, [request.terms.max(shape.checked), long, long], stop)?;
        let (mut spaces, mut all) = (BTreeMap::new(), Vec::new());
        for group in choices.chunk_by(|a, b| a[0] == b[0]) {
            let dual = embeddings.dual(embeddings.chosen(group[0])[0])?;
            let space = match spaces.entry(dual.embedded.zeta.clone()) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => {
                    let scalars = Scalars::embedded(&self.disc, ring, &self.tame_zeta(dual)?);
                    slot.insert(OrdinarySubspace::over(&self.disc, scalars, request, stop)?)
                }
            };
            // Primes that the terms reach anyway cost little, and may lower the loss.
            let Some(coefficient) = Coefficient::new(space, dual, 8 * hecke_bound)? else {
                return Ok(None);
            };
            for &choice in group {
                let [f, g, h] = embeddings.chosen(choice);
                let product = primitive(g, long).mul(&h.series(long));
                let projection = match space.coordinates_of_projection(&product, self.steps(), stop)
                {
                    Err(Error::NotOverconvergent) => {
                        Err(broken("the product of g and h is overconvergent"))
                    }
                    other => other,
                };
                let Some(l_value) = coefficient.of(&projection?) else { return Ok(None) };
                let applies = self.has_abel_jacobi() && choice[0] == choice[2];
                let abel_jacobi = applies.then(|| abel_jacobi(&l_value, f, g));
                if abel_jacobi == Some(None) {
                    return Ok(None);
                }
                all.push(Values { l_value, abel_jacobi: abel_jacobi.flatten() });
            }
        }
        Ok(Some(all))
    }

    /// The image of ζ under which the disc's character is that of `form`.
    fn tame_zeta(&self, form: Form) -> Result<Integer> {
        let (character, level) = (self.disc.orbit().character(), form.space.level());
        let power =
            |exponent: u64| form.embedded.zeta.pow_mod(&exponent.into(), &form.ring.modulus());
        let agrees = |zeta: &Integer| {
            let mut units = (1..=level).filter(|n| n.gcd(&level) == 1);
            units.all(|n| value_of(character, zeta, n, 1, form.ring) == form.character(n, 1))
        };
        (1..=character.order())
            .map(power)
            .find(agrees)
            .ok_or_else(|| broken("f has a tame character"))
    }
}

/// d^(−1−t) g^\[p\], with t = l − 2.
fn primitive(g: Form, terms: usize) -> QSeries {
    let (modulus, exponent) = (g.ring.modulus(), Integer::from(g.space.weight() - 1));
    let term = |n: u64| match Integer::from(n).inverse_mod(&modulus) {
        Some(inverse) => inverse.pow_mod(&exponent, &modulus) * g.a(n),
        None => Integer::ZERO,
    };
    QSeries::new(&modulus, terms, (0..).map(term))
}
