//! What the stages produce.

use super::hecke_algebra::invariants::HeckeAlgebra;
pub use crate::classical::Part;
use crate::flint::Integer;
use crate::padic::{Approximation, Series, TwoVariableSeries};

/// Ranks over `Z_p[[W]]`, counting forms.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ranks {
    /// Of the cusp forms.
    pub cuspidal: usize,
    /// Of the Eisenstein series.
    pub eisenstein: usize,
    /// Of the cusp forms that are new at the tame level.
    pub new: usize,
}

impl Ranks {
    /// The rank of a part.
    pub fn of(self, part: Part) -> usize {
        match part {
            Part::Full => self.cuspidal + self.eisenstein,
            Part::Cuspidal => self.cuspidal,
            Part::New => self.new,
        }
    }
}

impl std::iter::Sum for Ranks {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |sum, part| Self {
            cuspidal: sum.cuspidal + part.cuspidal,
            eisenstein: sum.eisenstein + part.eisenstein,
            new: sum.new + part.new,
        })
    }
}

/// The results for one space. What the request left out is empty or `None`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Results {
    /// Of the whole space.
    pub ranks: Ranks,
    /// If [`Request::ordinary_basis`](super::Request::ordinary_basis) asked for it.
    pub ordinary_basis: Option<OrdinaryBasis>,
    /// On the whole space, for each part and each prime that was asked for.
    pub polynomials: Vec<HeckePolynomial>,
    /// In the order of their letters.
    pub families: Vec<Family>,
    /// Whether those are all the families of the space.
    pub is_whole: bool,
}

/// A basis of the ordinary families of overconvergent modular symbols.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct OrdinaryBasis {
    /// The paths on which the symbols' values are given.
    pub generators: Vec<Generator>,
    /// `moments[symbol][generator][j]` is the moment of z^j, for j < M, to precision M − j.
    pub moments: Vec<Vec<Vec<Series>>>,
}

/// A path between two cusps, each written `n/d`, `n` or `oo`.
///
/// For a character of order n > 2, values lie in `Z_p[x]` modulo the n-th cyclotomic polynomial,
/// and each path is listed φ(n) times in a row: once for the coefficient of each of 1, x, x², ….
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// Where the path starts.
    pub from_cusp: String,
    /// Where it ends.
    pub to_cusp: String,
}

/// The characteristic polynomial of T_ell, or U_ell, on a part. It is 1 on a part of rank 0.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeckePolynomial {
    /// The forms on which the operator acts.
    pub part: Part,
    /// The operator's prime.
    pub ell: u64,
    /// By power of x, from the constant term to the leading 1.
    pub coefficients: Vec<Series>,
}

/// A maximal ideal of the Hecke algebra.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Family {
    /// Its place in its space, from 0 for the letter a.
    pub position: usize,
    /// The degree of its residue field over F_p.
    pub residue_degree: usize,
    /// Of its forms.
    pub ranks: Ranks,
    /// On the family, for each part and each prime that was asked for.
    pub polynomials: Vec<HeckePolynomial>,
    /// For the parts whose rank exceeds the residue degree.
    pub discriminants: Vec<Discriminant>,
    /// The first n whose T_n are a basis of the cuspidal Hecke algebra. Empty unless
    /// q-expansions, L-invariants, L-series or Hecke algebras were asked for.
    pub pivots: Vec<u64>,
    /// `q_expansions[j][n - 1]` is a_n of the form that is dual to `pivots[j]`.
    pub q_expansions: Vec<Vec<Series>>,
    /// For a family whose cuspidal rank equals its residue degree.
    pub l_invariant: Option<LInvariant>,
    /// For a family with cusp forms.
    pub hecke_algebra: Option<HeckeAlgebra>,
    /// Empty for a family without cusp forms.
    pub l_series: Vec<LSeries>,
    /// λ of the L-series, at any depth. Empty for a family without cusp forms.
    pub iwasawa: Vec<FamilyIwasawa>,
    /// For the branches and twists whose status is not `Ok`.
    pub l_vectors: Vec<LVector>,
}

impl Family {
    /// One to which no stage has added anything yet.
    pub(crate) fn bare(position: usize, residue_degree: usize, ranks: Ranks) -> Self {
        Self {
            position,
            residue_degree,
            ranks,
            polynomials: Vec::new(),
            discriminants: Vec::new(),
            pivots: Vec::new(),
            q_expansions: Vec::new(),
            l_invariant: None,
            hecke_algebra: None,
            l_series: Vec::new(),
            iwasawa: Vec::new(),
            l_vectors: Vec::new(),
        }
    }
}

impl Family {
    /// The L-series of a pair (branch, twist).
    pub(crate) fn series(&self, key: (u64, i64)) -> Option<&LSeries> {
        self.l_series.iter().find(|series| (series.branch, series.twist) == key)
    }
}

/// The discriminant of a [`HeckePolynomial`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Discriminant {
    /// That of the polynomial.
    pub part: Part,
    /// That of the polynomial.
    pub ell: u64,
    /// The discriminant itself.
    pub series: Series,
    /// The first power of W with a unit coefficient.
    pub lambda: Option<u32>,
    /// The zero in W, where `lambda` is 1.
    pub root: Option<Approximation>,
}

/// −2 · d log a_p / dk.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LInvariant {
    /// `coordinates[j][i]` is the coefficient of W^i on `pivots[j]`, for i ≤ M − 2, modulo
    /// p^(M − i).
    pub coordinates: Vec<Vec<Integer>>,
    /// Iwasawa's invariants, where the digits prove them.
    pub mu: Option<u32>,
    /// The first power of W with a coefficient of valuation `mu`.
    pub lambda: Option<u32>,
}

/// Whether a family has an L-series of a given sign.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LSeriesStatus {
    /// The series exists, and is given.
    Ok,
    /// The cuspidal symbols are not a summand over `Z_p[[W]]`.
    NotASummand,
    /// The dual of the cuspidal symbols needs more than one generator. Unless they are proved to be
    /// a summand, this is known in single weights only; either way no path generates.
    NoMultiplicityOne,
    /// The cuspidal symbols are proved neither to be a summand nor to be none.
    Undecided,
}

impl LSeriesStatus {
    pub(crate) const ALL: [Self; 4] =
        [Self::Ok, Self::NotASummand, Self::NoMultiplicityOne, Self::Undecided];

    /// The name in the database.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::NotASummand => "not_a_summand",
            Self::NoMultiplicityOne => "no_multiplicity_one",
            Self::Undecided => "summand_undecided",
        }
    }
}

/// λ of a family's L-series. A family has no μ, which varies with the weight.
///
/// ```
/// use hidadb::arith::CharacterOrbit;
/// use hidadb::hida::{Request, Space, compute};
///
/// let mut request = Request::new(Space::new(2, 2, CharacterOrbit::trivial(13))?, 1);
/// request.family_iwasawa = vec![(0, 1)];
/// let found = compute(&request, &|| false)?.families[1].iwasawa[0];
/// assert_eq!((found.lambda, found.proved), (Some(1), true));
/// # Ok::<(), hidadb::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct FamilyIwasawa {
    /// That of the series.
    pub branch: u64,
    /// That of the series.
    pub twist: i64,
    /// The order in T of L, or of L/2 for p = 2, modulo the maximal ideal. `None` where the status
    /// is not `Ok`, or no term was found.
    pub lambda: Option<u32>,
    /// True with every λ. Without one, whether the series is proved to vanish modulo the ideal.
    pub proved: bool,
}

/// The L-series of a basis of all of a family's symbols of one sign, or of both signs for p = 2,
/// with the Eisenstein ones. They are free over `Z_p[ζ][[W]]`, where ζ = e(1/order) generates the
/// values of the space's Conrey character.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LVector {
    /// The power of the Teichmüller character.
    pub branch: u64,
    /// The fundamental discriminant of the twist, and 1 for none.
    pub twist: i64,
    /// The minimal polynomial of ζ over F_p, from its constant term. It names the family's prime
    /// above p.
    pub zeta_polynomial: Vec<Integer>,
    /// The first r in 0, 1/2, 1/3, 2/3, … whose total measures of Φ({∞} − {r}) are a basis of the
    /// dual of the symbols.
    pub paths: Vec<String>,
    /// `coordinates[j][u]` is the coordinate on ζ^u of the series of the symbol dual to `paths[j]`.
    pub coordinates: Vec<Vec<TwoVariableSeries>>,
}

/// The two-variable p-adic L-series of one branch and quadratic twist.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LSeries {
    /// The power of the Teichmüller character.
    pub branch: u64,
    /// The fundamental discriminant of the twist, and 1 for none.
    pub twist: i64,
    /// The sign of the symbols: (−1)^branch · sign(twist).
    pub sign: i8,
    /// Whether there is a series, or why not.
    pub status: LSeriesStatus,
    /// Whether the cuspidal symbols are proved to be a summand, as they are for every `Ok`.
    pub summand_proved: bool,
    /// One series for each pivot; none unless the status is `Ok`.
    pub coordinates: Vec<TwoVariableSeries>,
    /// The order in T modulo the maximal ideal.
    pub lambda: Option<u32>,
    /// The generic order of vanishing on the central line, where it is proved.
    pub central_order: Option<u32>,
}
