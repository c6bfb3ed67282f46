//! The ordinary part of a newform modulo p, which decides the Hida families in which it lies.
//!
//! The coefficients up to the Sturm bound span a ring O over Z[ζ]. A linear form φ from O to F_p
//! gives the q-expansion Σ φ(a_n) q^n. Traces against generic elements of O are rational linear
//! forms, and their saturation at p gives all φ, with the matrices of a_p and of the character.

use std::collections::BTreeSet;

use num_integer::Integer as _;

use super::algebra::Algebra;
use crate::arith::{
    Character, CharacterOrbit, Primitive, least_primitive_root, scramble, valuation,
};
use crate::classical::hecke::tower::Tower;
use crate::classical::multimodular::field::{Place, words};
use crate::classical::saturation::saturate;
use crate::classical::{Newform, Part, Space};
use crate::flint::{Integer, ResiduePolynomial, pow_mod};
use crate::padic::{Echelon, Matrix, Ring, class_count};
use crate::work::{Result, Stop, ensure};

/// The size of the weights in a generic element, and how many such elements to take beyond the
/// rank.
const WEIGHT_BITS: u32 = 12;
const SPARE_ROWS: usize = 3;

impl Space {
    /// The level without its factors p.
    pub(crate) fn tame_level(&self, p: u64) -> u64 {
        self.level() / p.pow(valuation(self.level(), p))
    }

    fn tame_character(&self, p: u64) -> Character {
        let (level, index) = (self.tame_level(p), self.orbit().character().conrey_index());
        Character::conrey(level, (index % level).max(1)).expect("a unit stays a unit")
    }

    /// The orbit of the part of the character that is prime to p.
    pub(crate) fn tame_orbit(&self, p: u64) -> CharacterOrbit {
        CharacterOrbit::of(&self.tame_character(p))
    }

    /// Whether the part of the character prime to p and `other` induce conjugate characters, which
    /// is whether they have the same kernel.
    pub(crate) fn has_tame_character(&self, p: u64, other: &Character) -> bool {
        let (own, _) = self.character.split(p);
        own.order() == other.order() && {
            let (other, order) = (Primitive::of(other), own.order());
            let in_kernel = |chi: &Primitive, n| chi.exponent(n, order) == Some(0);
            own.conductor() == other.conductor()
                && (1..own.conductor()).all(|n| in_kernel(&own, n) == in_kernel(&other, n))
        }
    }

    /// The weight classes, modulo p − 1 or modulo 2, of the Hida families in which newforms of this
    /// space can lie. A character ω^j at p moves the weight by j.
    pub(crate) fn weight_classes(&self, p: u64) -> Vec<u64> {
        let (tame, wild) = self.character.split(p);
        let power = self.level() / self.tame_level(p);
        // Otherwise a_p is zero, or its square is a unit times p^(k − 2).
        let can_be_ordinary = wild.conductor() == power || (power == p && self.weight() == 2);
        if !can_be_ordinary || self.dimension(Part::New) == 0 {
            return Vec::new();
        }
        if p == 2 {
            return vec![u64::from(!tame.is_even())];
        }
        let order = wild.order().gcd(&(p - 1));
        let shifts = (1..=order).filter(|j| j.gcd(&order) == 1).map(|j| j * ((p - 1) / order));
        let classes: BTreeSet<_> =
            shifts.map(|j| (u64::from(self.weight()) + j) % (p - 1)).collect();
        classes.into_iter().collect()
    }

    /// For each of `forms`, which are newforms of this space, rows a_1, …, a_`last` modulo p that
    /// meet the same families as its ordinary conjugates in a weight class.
    pub(crate) fn ordinary_reductions(
        &self,
        forms: &[Newform],
        (p, class): (u64, u64),
        last: usize,
        stop: Stop,
    ) -> Result<Vec<Matrix>> {
        let Some(first) = forms.first() else { return Ok(Vec::new()) };
        // A lone orbit of level one is its whole space, whose ordinary part modulo p is the same in
        // every weight above 2 of its class (Hida). The least has far smaller numbers.
        let least = 3 + u64::from(self.weight()).saturating_sub(3) % class_count(p);
        let is_alone = forms.len() == 1 && first.dimension() == self.dimension(Part::New);
        if self.level() == 1 && is_alone && least < self.weight().into() {
            let lower = self.with_weight(least as u32)?;
            let all =
                lower.ordinary_reductions(&lower.newforms(1, stop)?, (p, class), last, stop)?;
            return Ok(vec![Matrix::stack(all.iter().chain([&Matrix::zero(
                Ring::new(p, 1),
                1,
                last,
            )]))]);
        }
        let (tower, sturm) = (Tower::new(self, stop)?, self.sturm_bound().max(1));
        // For p = 2, the unit −1 has the same value on every family.
        let unit = if p == 2 { 5 } else { least_primitive_root(p) };
        let spanning = sturm * self.degree();
        let wild = self.character.split(p).1.exponent(unit, tower.primes.root_order);
        let orbits: Vec<_> = forms.iter().map(|form| form.orbit.clone()).collect();
        let rows = |form: &Newform| form.dimension() + SPARE_ROWS;
        let cols = 3 * spanning + last;
        let bits = ((self.rational_dimension(Part::New) * spanning) as f64).log2()
            + f64::from(WEIGHT_BITS + 1)
            + self.coefficient_bits(sturm)
            + self.coefficient_bits(last.max(sturm))
            + self.half_weight_bits(p);
        let pairings =
            |algebra: &mut Algebra, own: &ResiduePolynomial, at: usize, place: &Place| {
                let (field, size) = (place.field, algebra.modulus.degree());
                let coefficients = algebra.hecke.select_rows(1..=sturm);
                let powers = field.powers(place.zeta, self.degree()).into_iter();
                let multiples: Vec<_> =
                    powers.map(|power| coefficients.scale(&power.into())).collect();
                let span = Matrix::stack(&multiples);
                let weight =
                    |i: usize, j: usize| scramble((i * spanning + j) as u64) % (1 << WEIGHT_BITS);
                let generic = field.matrix(rows(&forms[at]), spanning, weight).mul(&span);
                let a_p = algebra.hecke.row(p as usize);
                let sums = words(&a_p.mul(&algebra.trace_form(own, 2 * size, field)), 0);
                let times_a_p = generic.mul(&field.matrix(size, size, |i, j| sums[i + j]));
                let (plain, span) =
                    (generic.mul(&algebra.trace_form(own, size, field)), span.transpose());
                let on_span = plain.mul(&span);
                (on_span.beside(&times_a_p.mul(&span)))
                    .beside(&on_span.scale(&place.value(wild).into()))
                    .beside(&plain.mul(&algebra.hecke.select_rows(1..=last).transpose()))
            };
        let terms = last.max(sturm).max(p as usize) + 1;
        let shapes: Vec<_> = forms.iter().map(|form| (rows(form), cols)).collect();
        let traces =
            tower.over_orbits(&first.generator, &orbits, terms, &shapes, bits, pairings)?;

        // On the family, χ_p is the power of ω that takes the weight into the class.
        let shift = (class + (p - 1) - u64::from(self.weight()) % (p - 1)) % (p - 1);
        let (ring, eigenvalue) = (Ring::new(p, 1), Integer::from(pow_mod(unit, shift, p)));
        let reduction = |(form, traces): (&Newform, Vec<Integer>)| {
            let traces: Vec<_> = traces.chunks(cols).map(<[_]>::to_vec).collect();
            let (dual, _) = saturate(&traces, [form.dimension(), cols], ring, 0, stop)?;
            let closed = dual.pivots().iter().all(|&pivot| pivot < spanning);
            ensure(closed, "the coefficients up to the Sturm bound span a ring")?;
            let [a_p, character] = [1, 2].map(|block| {
                dual.basis().select_cols(dual.pivots().iter().map(|pivot| block * spanning + pivot))
            });
            let excess = character.sub(&Matrix::identity(ring, dual.rank()).scale(&eigenvalue));
            let ordinary = Echelon::kernel(&excess).basis().mul(&a_p.power_beyond(dual.rank()));
            Ok(ordinary.mul(&dual.basis().select_cols(3 * spanning..cols)))
        };
        forms.iter().zip(traces).map(reduction).collect()
    }
}
