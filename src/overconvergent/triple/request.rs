//! Three newforms and a prime, with all that their labels alone can decide.

use num_integer::Integer as _;

use crate::arith::{CharacterOrbit, valuation};
use crate::classical::{Label, Space};
use crate::flint::is_prime;
use crate::overconvergent::Disc;
use crate::work::{Error, Result, invalid};

/// The newforms f, g and h of L_p(f, g, h), by their LMFDB labels.
#[derive(Debug, Clone)]
pub struct Triple {
    labels: [String; 3],
    pub(super) spaces: [Space; 3],
    /// Through the weight, the tame level and the character of f.
    pub(super) disc: Disc,
}

impl Triple {
    /// Checks the weights, levels and characters. Whether the forms exist and are ordinary is found
    /// out only by [`Triple::values`].
    pub fn new(p: u64, labels: [&str; 3]) -> Result<Self> {
        if !is_prime(p) {
            return invalid(format!("p = {p} is not prime"));
        }
        let space = |label: &str| {
            let missing = |why| Error::Invalid(format!("there is no newform {label}: {why}"));
            let space = Label::of_newform(label)?.0.space().map_err(|e| missing(e.to_string()))?;
            match space.has_right_parity() {
                true => Ok(space),
                false => Err(missing("the character and the weight differ in parity".into())),
            }
        };
        let spaces = [space(labels[0])?, space(labels[1])?, space(labels[2])?];
        let [k, l, m] = spaces.each_ref().map(Space::weight);
        if 2 * k.max(l).max(m) >= k + l + m {
            return invalid(format!(
                "the weights ({k}, {l}, {m}) are unbalanced: each must be less than the sum of \
                 the other two"
            ));
        }
        if !may_have_trivial_product(&spaces) {
            return invalid(format!(
                "the product of the characters of {} is not trivial",
                labels.join(", ")
            ));
        }
        if k + l != m + 2 {
            return invalid(format!(
                "the weights (k, l, m) = ({k}, {l}, {m}) are balanced, but only those with \
                 k = m - l + 2 give an overconvergent form"
            ));
        }
        let tame =
            spaces.each_ref().map(|space| space.level() / p.pow(valuation(space.level(), p)));
        if let Some(at) = (1..3).find(|&at| !tame[0].is_multiple_of(tame[at])) {
            return invalid(format!(
                "the tame level {} of {} does not divide the tame level {} of {}",
                tame[at], labels[at], tame[0], labels[0],
            ));
        }
        let Some(character) = spaces[0].orbit().character().with_modulus(tame[0]) else {
            return invalid(format!(
                "{p} divides the conductor of the character of {}, so either it or its dual is \
                 not ordinary at {p}",
                labels[0],
            ));
        };
        let disc = Disc::new(p, k.into(), CharacterOrbit::of(&character))?;
        Ok(Self { labels: labels.map(String::from), spaces, disc })
    }

    /// The prime.
    pub fn p(&self) -> u64 {
        self.disc.p()
    }

    /// Of f, g and h.
    pub fn labels(&self) -> [&str; 3] {
        self.labels.each_ref().map(String::as_str)
    }

    /// The prime and the three labels, joined by hyphens.
    pub fn label(&self) -> String {
        format!("{}-{}", self.p(), self.labels.join("-"))
    }

    /// Whether the paper's formula for the Abel–Jacobi value applies: f = h, g has weight 2 and
    /// trivial character, and p divides no level.
    pub fn has_abel_jacobi(&self) -> bool {
        let g = &self.spaces[1];
        self.labels[0] == self.labels[2]
            && (g.weight(), g.orbit().character().order()) == (2, 1)
            && self.spaces.iter().all(|space| !space.level().is_multiple_of(self.p()))
    }
}

/// Whether some conjugate of χ_f χ_g has the kernel of χ_h, on small numbers. The full test waits
/// for the embeddings.
fn may_have_trivial_product(spaces: &[Space; 3]) -> bool {
    let characters = spaces.each_ref().map(|space| space.orbit().character());
    let [a, b, c] = characters.map(|character| character.order());
    let exponents = |n| {
        Some([characters[0].exponent(n)?, characters[1].exponent(n)?, characters[2].exponent(n)?])
    };
    let samples: Vec<_> = (1..2000).filter_map(exponents).collect();
    let order = |exponent: u64, modulus: u64| modulus / exponent.gcd(&modulus);
    (1..=b).filter(|power| power.gcd(&b) == 1).any(|power| {
        samples.iter().all(|&[u, v, w]| order(u * b + power * v * a, a * b) == order(w, c))
    })
}
