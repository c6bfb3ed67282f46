//! The newforms of every level that divides N, and how their Hecke polynomials add up.
//!
//! By Atkin, Lehner and Li, the symbols of a level are its newforms, the old copies of the newforms
//! below it, and Eisenstein series. The last two have known polynomials, so the new polynomial is a
//! quotient. That the division is exact checks each level against all below it.

use num_integer::Integer as _;

use super::eisenstein::Eisenstein;
use super::miller::Miller;
use crate::arith::{dimensions, divisors, valuation};
use crate::classical::Space;
use crate::classical::multimodular::charpoly::charpoly;
use crate::classical::multimodular::cyclotomic::Cyclotomic;
use crate::classical::multimodular::field::Place;
use crate::classical::multimodular::recombination::Multimodular;
use crate::classical::symbols::hecke_action::Symbols;
use crate::classical::symbols::manin::Manin;
use crate::flint::ResiduePolynomial;
use crate::padic::Matrix;
use crate::work::{Result, Stop, ensure, failed};

/// `shift` · ζ + Σ c · T_l over the `terms` (l, c). A prime of the level occurs only alone.
#[derive(Debug, Clone)]
pub struct Operator {
    pub terms: Vec<(u64, u64)>,
    pub shift: u64,
}

impl Operator {
    pub fn hecke(ell: u64) -> Self {
        Self { terms: vec![(ell, 1)], shift: 0 }
    }

    /// The l for which this is U_l at `level`.
    fn bad_prime(&self, level: u64) -> Option<u64> {
        self.terms.iter().map(|&(ell, _)| ell).find(|&ell| level.is_multiple_of(ell))
    }

    /// A bound on the eigenvalues on cusp forms, in bits.
    pub fn bits(&self, space: &Space) -> f64 {
        let largest = self.terms.iter().fold(1, |largest, &(ell, _)| ell.max(largest));
        let weights: u64 = self.terms.iter().map(|&(_, weight)| 2 * weight).sum();
        ((weights + self.shift) as f64).log2() + space.half_weight_bits(largest)
    }
}

/// The newforms of one level that divides N, where there are any.
pub struct NewSpace {
    pub level: u64,
    pub new_dimension: usize,
    /// `None` in level one.
    pub manin: Option<Manin>,
}

/// A Hecke module at one place that holds the newforms of a new space once each.
pub enum Module<'a> {
    Symbols(Symbols<'a>),
    LevelOne(Miller<'a>),
}

/// An operator on the module of a new space.
pub struct Action<'a> {
    pub module: Module<'a>,
    pub matrix: Matrix,
    /// The characteristic polynomials on the newforms, and on all else.
    pub new: ResiduePolynomial,
    pub rest: ResiduePolynomial,
}

pub struct Tower<'a> {
    pub space: &'a Space,
    pub primes: Multimodular<'a>,
    /// By increasing level.
    pub new_spaces: Vec<NewSpace>,
    eisenstein: Vec<Eisenstein>,
}

impl<'a> Tower<'a> {
    /// For a space that is not zero.
    pub fn new(space: &'a Space, stop: Stop<'a>) -> Result<Self> {
        space.check_size()?;
        let (weight, chi) = (space.weight(), &space.character);
        let eisenstein = Eisenstein::all(space.orbit().character());
        let root_order = eisenstein.iter().fold(2, |order, series| series.order().lcm(&order));
        let new_space = |level: u64| {
            let new_dimension = dimensions::new(level, weight, chi);
            let manin = || (level > 1).then(|| Manin::new(level, weight, chi, root_order));
            (new_dimension > 0).then(|| NewSpace { level, new_dimension, manin: manin() })
        };
        let new_spaces =
            dimensions::levels(space.level(), chi).into_iter().filter_map(new_space).collect();
        let primes = Multimodular { root_order, ring: Cyclotomic::new(chi.order()), stop };
        Ok(Self { space, primes, new_spaces, eisenstein })
    }

    /// χ(l) l^(k − 1) for the character of modulus `level`.
    pub fn determinant(&self, ell: u64, level: u64, place: &Place) -> u64 {
        let exponent = self.space.character.exponent(ell, self.primes.root_order);
        let value = place.value(exponent.filter(|_| !level.is_multiple_of(ell)));
        place.field.mul(value, place.field.pow(ell, u64::from(self.space.weight() - 1)))
    }

    /// The polynomial at `level` on all copies of forms of level `lower`, from theirs at `lower`.
    pub fn on_copies(
        &self,
        polynomial: &ResiduePolynomial,
        [lower, level]: [u64; 2],
        operator: &Operator,
        place: &Place,
    ) -> ResiduePolynomial {
        let (field, ratio) = (place.field, level / lower);
        let Some(ell) = operator.bad_prime(ratio) else {
            return polynomial.pow(divisors(ratio).len() as u64);
        };
        // On f(q), …, f(q^(l^r)), U_l has the polynomial x^(r − 1) (x² − a_l x + χ(l) l^(k − 1)).
        let (r, degree) = (valuation(ratio, ell), polynomial.degree());
        let quadratic = field.polynomial(&[self.determinant(ell, lower, place), 0, 1]);
        let monomial = |power| field.polynomial(&[vec![0; power], vec![1]].concat());
        let descending = polynomial.coefficients().iter().rev().enumerate();
        let stabilised = descending.fold(field.polynomial(&[]), |sum, (power, &coefficient)| {
            &(&sum * &quadratic) + &monomial(power).scale(coefficient)
        });
        let chain = &stabilised * &monomial(degree * (r as usize - 1));
        chain.pow(divisors(ratio / ell.pow(r)).len() as u64)
    }

    /// The polynomial on the Eisenstein series of `level`, or on those that [`Symbols`] holds.
    pub fn eisenstein(
        &self,
        level: u64,
        only_even: bool,
        operator: &Operator,
        place: &Place,
    ) -> Result<ResiduePolynomial> {
        let (field, order) = (place.field, self.primes.root_order);
        let power = |ell| field.pow(ell, u64::from(self.space.weight() - 1));
        let linear = |eigenvalue: &dyn Fn(u64) -> u64| {
            let add =
                |sum, &(ell, weight): &(u64, u64)| field.mul_add(sum, weight, eigenvalue(ell));
            let root = operator.terms.iter().fold(field.mul(operator.shift, place.zeta), add);
            field.polynomial(&[field.neg(root), 1])
        };
        let on_series = |series: &Eisenstein| {
            let own = linear(&|ell| {
                let [psi, phi] = [&series.psi, &series.phi].map(|c| c.exponent(ell, order));
                field.mul_add(place.value(psi), place.value(phi), power(ell))
            });
            self.on_copies(&own, [series.level(), level], operator, place)
        };
        let occurs = |series: &&Eisenstein| {
            level.is_multiple_of(series.level()) && (!only_even || series.psi.is_even())
        };
        let factors: Vec<_> = self.eisenstein.iter().filter(occurs).map(on_series).collect();
        let product = field.product(&factors);
        if self.space.weight() > 2 || self.space.character.conductor() > 1 {
            return Ok(product);
        }
        // The copies of E_2 are holomorphic but for multiples of 1 / y, which is an eigenfunction.
        let excess = linear(&|ell| ell + u64::from(!level.is_multiple_of(ell)));
        product.exact_div(&excess).ok_or_else(|| failed("E_2 is among the Eisenstein series"))
    }

    /// The polynomial at `level` on the old copies of the first new spaces, whose own are `new`.
    pub fn old(
        &self,
        level: u64,
        new: &[ResiduePolynomial],
        operator: &Operator,
        place: &Place,
    ) -> ResiduePolynomial {
        let below = (self.new_spaces.iter().zip(new))
            .filter(|(new_space, _)| {
                new_space.level < level && level.is_multiple_of(new_space.level)
            })
            .map(|(new_space, own)| self.on_copies(own, [new_space.level, level], operator, place));
        place.field.product(&below.collect::<Vec<_>>())
    }

    /// The polynomial on the newforms of each new space that divides `level`, and 1 for the others;
    /// and the action on the last of those new spaces, of which there must be one.
    pub fn climb<'p>(
        &'p self,
        level: u64,
        operator: &Operator,
        place: &'p Place,
    ) -> Result<(Vec<ResiduePolynomial>, Action<'p>)> {
        let (mut new, mut last) = (Vec::new(), None);
        for new_space in &self.new_spaces {
            if !level.is_multiple_of(new_space.level) {
                new.push(place.field.polynomial(&[1]));
                continue;
            }
            let module = self.module(new_space, place)?;
            let matrix = module.matrix(operator, place)?;
            let mut rest = self.old(new_space.level, &new, operator, place);
            if new_space.manin.is_some() {
                rest = &rest * &self.eisenstein(new_space.level, true, operator, place)?;
            }
            // A larger dimension would mean torsion at q, and then the reduction proves nothing.
            let expected = rest.degree() + new_space.new_dimension;
            ensure(matrix.rows() == expected, "the symbols have the dimension of the formula")?;
            let own = charpoly(&matrix, place.field).exact_div(&rest);
            let own = own.ok_or_else(|| failed("old and Eisenstein eigenvalues occur"))?;
            new.push(own.clone());
            last = Some(Action { module, matrix, new: own, rest });
        }
        Ok((new, last.expect("a new space divides the level")))
    }

    fn module<'p>(&'p self, new_space: &'p NewSpace, place: &'p Place) -> Result<Module<'p>> {
        let (stop, weight, dimension) =
            (self.primes.stop, self.space.weight(), new_space.new_dimension);
        Ok(match &new_space.manin {
            Some(manin) => Module::Symbols(Symbols::new(manin, place, stop)?),
            None => Module::LevelOne(Miller { field: place.field, weight, dimension, stop }),
        })
    }
}

impl Module<'_> {
    fn matrix(&self, operator: &Operator, place: &Place) -> Result<Matrix> {
        let sum = match self {
            Self::Symbols(symbols) => symbols.hecke(&operator.terms)?,
            Self::LevelOne(miller) => {
                let term = |&(ell, weight): &(u64, u64)| {
                    let hecke = miller.hecke(ell)?;
                    Ok(if weight == 1 { hecke } else { hecke.scale(&weight.into()) })
                };
                let terms: Vec<Matrix> = operator.terms.iter().map(term).collect::<Result<_>>()?;
                terms
                    .into_iter()
                    .reduce(|sum, term| sum.add(&term))
                    .expect("an operator has a term")
            }
        };
        Ok(match place.field.mul(operator.shift, place.zeta) {
            0 => sum,
            shift => sum.add(&Matrix::identity(sum.ring(), sum.rows()).scale(&shift.into())),
        })
    }
}
