//! Bases of the classical spaces in low weights, as products of forms of lower weight.
//!
//! Products are tried modulo p on short q-expansions. Only those that are kept, and then used, are
//! multiplied out in full. Where products do not span, Eisenstein series are tried, and last the
//! space itself is computed from modular symbols: so the search always ends, and the weight bound
//! is never higher than it must be.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::Disc;
use super::scalars::{Scalars, to_row};
use crate::arith::{CharacterOrbit, divisors};
use crate::classical::{Part, Space};
use crate::flint::{Integer, QSeries};
use crate::padic::{Echelon, Matrix, Ring, delta, eisenstein};
use crate::work::{Result, Stop, ensure, poll};

/// A form's place in [`LowWeights`].
pub(super) type Form = usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Character {
    Trivial,
    /// The disc's, where that is not trivial.
    Own,
}

#[derive(Clone)]
enum Formula {
    /// E_k(dz), and for k = 2 a holomorphic combination of it with E_2(z).
    Eisenstein {
        weight: u64,
        dilation: usize,
    },
    Delta,
    /// A row of the basis from modular symbols.
    Classical {
        character: Character,
        weight: u64,
        row: usize,
    },
    Product(Form, Form),
}

/// Bases from modular symbols, all of one length and precision. Several [`LowWeights`] share them.
pub(super) type ClassicalBases = BTreeMap<(Character, u64), Echelon>;

/// A growing space of q-expansions over F_p.
pub(super) struct Span {
    field: Ring,
    /// Each is zero on the pivots of those before it.
    layers: Vec<Echelon>,
}

impl Span {
    pub fn new(p: u64) -> Self {
        Self { field: Ring::new(p, 1), layers: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.layers.iter().map(Echelon::rank).sum()
    }

    pub fn pivots(&self) -> Vec<usize> {
        self.layers.iter().flat_map(Echelon::pivots).copied().collect()
    }

    /// Adds the candidates, and gives the places of the first ones that raise the rank.
    pub fn extend(&mut self, candidates: &[QSeries]) -> Vec<usize> {
        if candidates.is_empty() {
            return Vec::new();
        }
        let rows: Vec<_> = candidates.iter().map(|series| to_row(self.field, series)).collect();
        let rows = self.layers.iter().fold(Matrix::stack(&rows), |rows, layer| layer.reduce(rows));
        let layer = Echelon::eliminate(&rows).0;
        let chosen = Echelon::eliminate(&layer.coordinates(&rows).transpose()).0;
        self.layers.extend((layer.rank() > 0).then_some(layer));
        chosen.pivots().to_vec()
    }
}

pub(super) struct LowWeights<'a> {
    disc: &'a Disc,
    scalars: &'a Scalars,
    classical: &'a mut ClassicalBases,
    stop: Stop<'a>,
    /// The numbers of terms modulo p, and in full.
    short: usize,
    long: usize,
    forms: Vec<(Formula, QSeries)>,
    expansions: BTreeMap<Form, QSeries>,
    bases: BTreeMap<(Character, u64), Vec<Form>>,
}

impl<'a> LowWeights<'a> {
    /// `short` terms must determine the forms of every weight that is asked for.
    pub fn new(
        disc: &'a Disc,
        scalars: &'a Scalars,
        classical: &'a mut ClassicalBases,
        [short, long]: [usize; 2],
        stop: Stop<'a>,
    ) -> Self {
        let (forms, expansions, bases) = Default::default();
        Self { disc, scalars, classical, stop, short, long, forms, expansions, bases }
    }

    /// A basis over Z_p of the integral forms of `weight` with the disc's character.
    pub fn basis(&mut self, weight: u64) -> Result<Vec<Form>> {
        let is_trivial = self.disc.orbit().character().order() == 1;
        self.basis_with(if is_trivial { Character::Trivial } else { Character::Own }, weight)
    }

    pub fn residue(&self, form: Form) -> &QSeries {
        &self.forms[form].1
    }

    /// The long q-expansion, to the full precision.
    pub fn expansion(&mut self, form: Form) -> Result<QSeries> {
        poll(self.stop)?;
        if !self.expansions.contains_key(&form) {
            let series = match self.forms[form].0.clone() {
                Formula::Product(f, g) => self.expansion(f)?.mul(&self.expansion(g)?),
                other => self.evaluate(&other, &self.scalars.ring().modulus(), self.long),
            };
            self.expansions.insert(form, series);
        }
        Ok(self.expansions[&form].clone())
    }

    /// Products are taken from the residues of their factors.
    fn evaluate(&self, formula: &Formula, modulus: &Integer, terms: usize) -> QSeries {
        let over_z = match *formula {
            Formula::Product(f, g) => return self.residue(f).mul(self.residue(g)),
            Formula::Delta => delta(modulus, terms),
            Formula::Eisenstein { weight, dilation } => {
                let series = eisenstein(weight, modulus, terms);
                let dilated = series.inflated(dilation, terms);
                match weight {
                    2 => series.sub(&dilated.scale(&(dilation as u64).into())),
                    _ => dilated,
                }
            }
            Formula::Classical { character, weight, row } => {
                let basis = self.classical[&(character, weight)].basis();
                let row = basis.part(row..row + 1, 0..basis.cols() / self.long * terms);
                if character == Character::Own {
                    return self
                        .scalars
                        .project(row)
                        .reduced(modulus, terms * self.scalars.degree());
                }
                QSeries::new(modulus, terms, row.entries())
            }
        };
        self.scalars.include(&over_z)
    }

    fn space(&self, character: Character, weight: u64) -> Result<Space> {
        let orbit = match character {
            Character::Trivial => CharacterOrbit::trivial(self.disc.level()),
            Character::Own => self.disc.orbit().clone(),
        };
        Space::new(orbit, weight as u32)
    }

    fn basis_with(&mut self, character: Character, weight: u64) -> Result<Vec<Form>> {
        if let Some(basis) = self.bases.get(&(character, weight)) {
            return Ok(basis.clone());
        }
        let space = self.space(character, weight)?;
        let degree = if character == Character::Own { self.scalars.degree() } else { 1 };
        let rank = space.dimension(Part::Full) * degree;
        let (mut span, mut basis) = (Span::new(self.disc.p()), Vec::new());
        'products: for low in (2..weight - 1).step_by(2) {
            if basis.len() == rank {
                break;
            }
            let others = self.basis_with(character, weight - low)?;
            for generator in self.generators(low)? {
                let products = others.iter().map(|&other| Formula::Product(generator, other));
                basis.extend(self.keep(&mut span, products.collect())?);
                if basis.len() == rank {
                    break 'products;
                }
            }
        }
        if basis.len() < rank && character == Character::Trivial {
            basis.extend(self.keep(&mut span, self.closed_forms(weight))?);
        }
        if basis.len() < rank {
            let rows = match self.classical.entry((character, weight)) {
                Entry::Occupied(known) => known.get().rank(),
                Entry::Vacant(slot) => {
                    let ring = self.scalars.ring();
                    slot.insert(space.q_expansion_basis(Part::Full, ring, self.long, self.stop)?)
                        .rank()
                }
            };
            let all = (0..rows).map(|row| Formula::Classical { character, weight, row });
            basis.extend(self.keep(&mut span, all.collect())?);
        }
        ensure(basis.len() == rank, "a classical space has the rank of the dimension formula")?;
        self.bases.insert((character, weight), basis.clone());
        Ok(basis)
    }

    /// The forms of trivial character that are no products. The first and last of an echelon basis
    /// have few zeros in common, so between them they give nearly all the products.
    fn generators(&mut self, weight: u64) -> Result<Vec<Form>> {
        let mut forms = self.basis_with(Character::Trivial, weight)?;
        forms.retain(|&form| !matches!(self.forms[form].0, Formula::Product(..)));
        if forms.len() > 2 {
            forms[1..].reverse();
        }
        Ok(forms)
    }

    fn closed_forms(&self, weight: u64) -> Vec<Formula> {
        let dilations = divisors(self.disc.level()).into_iter().map(|d| d as usize);
        match weight {
            2 | 4 | 6 => {
                dilations.map(|dilation| Formula::Eisenstein { weight, dilation }).collect()
            }
            12 => vec![Formula::Delta],
            _ => Vec::new(),
        }
    }

    /// Those candidates that enlarge the span.
    fn keep(&mut self, span: &mut Span, candidates: Vec<Formula>) -> Result<Vec<Form>> {
        poll(self.stop)?;
        let p = Integer::from(self.disc.p());
        let residues: Vec<_> =
            candidates.iter().map(|formula| self.evaluate(formula, &p, self.short)).collect();
        let first = self.forms.len();
        let kept = span.extend(&residues).into_iter();
        self.forms.extend(kept.map(|at| (candidates[at].clone(), residues[at].clone())));
        Ok((first..self.forms.len()).collect())
    }
}
