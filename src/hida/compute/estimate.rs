//! What a request will cost.
//!
//! Each step's work is counted from the sizes that the method gives it, and priced by a fit to
//! random spaces on the machine of `docs/performance.md`. Only sums, products and
//! quotients of doubles are used, so every machine gets the same figures, and the same shards.

use num_integer::Integer as _;

use super::beyond_series::first_attempt;
use crate::arith::{divisors, gamma0_index, valuation};
use crate::flint::{euler_phi, factor, pow_mod};
use crate::hida::chi_part::signs_needed;
use crate::hida::hecke_algebra::weights::LEAST_NODES;
use crate::hida::l_series::family_lambda::terms_shown;
use crate::hida::l_series::riemann_sums::path_count;
use crate::hida::l_series::summand::CHECKED_WEIGHTS;
use crate::hida::ordinary::prediction::Forecast;
use crate::hida::{Request, Space};
use crate::padic::{Nodes, Ring, class_count};
use crate::work::Estimate;

/// What the Hecke algebras add to the time that the families alone take.
const ALGEBRA_SHARE: f64 = 0.08;

/// Usually within a factor of two. Deep congruences, above all at p = 2, cost more.
pub fn estimate(request: &Request) -> Estimate {
    if request.validate().is_err() {
        return Estimate::default();
    }
    let (series, statuses) = (without_algebras(request), of_statuses(request));
    let others =
        Estimate::new(series.seconds + statuses.seconds, series.bytes.max(statuses.bytes) as f64);
    if !request.hecke_algebras {
        return others;
    }
    // They cost a share of the weights that they use, which at the least precision are their own.
    let weights = without_algebras(&request.for_ranks(request.precision.max(LEAST_NODES)));
    let share = ALGEBRA_SHARE + if request.precision < LEAST_NODES { 1.0 } else { 0.0 };
    Estimate::new(others.seconds + share * weights.seconds, others.bytes.max(weights.bytes) as f64)
}

/// The further weights that decide a status at a low precision, as a share of the whole work in so
/// many weights. They are needed where a family holds cusp forms and several Eisenstein series.
fn of_statuses(request: &Request) -> Estimate {
    let (space, count) = (&request.space, CHECKED_WEIGHTS[1]);
    let (order, primes) = (space.orbit().character().order(), factor(space.level()));
    let l_series = request.with_their_series().l_series;
    if request.precision >= count || l_series.is_empty() || primes.len() < 2 {
        return Estimate::default();
    }
    // In samples, nearly all such levels need them for p = 2, and most do for p = 3.
    let is_likely = order <= 2
        && primes.iter().any(|&(_, power)| power > 1)
        && primes.iter().any(|&(ell, _)| ell % space.p() == 1);
    let share = match space.p() {
        2 if is_likely => 0.4,
        3 if is_likely && order == 1 => 0.27,
        2 if order > 1 && order.is_power_of_two() => 0.13,
        _ => return Estimate::default(),
    };
    let whole = without_algebras(&Request { l_series, ..request.for_ranks(count) });
    Estimate::new(share * whole.seconds, share * whole.bytes as f64)
}

fn without_algebras(request: &Request) -> Estimate {
    // L-vectors are common for p ≤ 3 alone, and only they need a second attempt.
    let attempt = first_attempt(request).filter(|_| request.space.p() > 3);
    let request = &attempt.unwrap_or_else(|| request.with_their_series());
    priced(request, Sizes::of)
}

/// The work of a valid request in `count` weights, each with `digits` digits.
pub fn of_weights(request: &Request, count: u32, digits: u32) -> Estimate {
    let limbs = Ring::new(request.space.p(), digits).limbs() as f64;
    priced(request, |request, most_forms| Sizes {
        precision: count.into(),
        digits: digits.into(),
        limbs,
        has_all_moments: true,
        ..Sizes::of(request, most_forms)
    })
}

fn priced(request: &Request, sizes_of: impl Fn(&Request, f64) -> Sizes) -> Estimate {
    let sizes = sizes_of(request, f64::INFINITY);
    if request.families.is_empty() {
        return Estimate::new(sizes.seconds(), sizes.bytes());
    }
    // The ranks of the families are not known yet. Those with early letters are small.
    let last = request.families.iter().copied().max().unwrap_or(0);
    let block = sizes_of(request, ((request.families.len() * (2 + last)) as f64).min(sizes.rank));
    let symbols = sizes.coordinates * if request.space.p() == 2 { 1.0 } else { 0.5 };
    let (square, copies) = (symbols * symbols, sizes.chi_parts * sizes.signs);
    let cuts = (sizes.chi_parts + copies) * square * (4.0e-11 * symbols + 1.5e-7);
    let digits = copies * sizes.precision * sizes.digits * square * 4.0e-10;
    Estimate::new(cuts + digits + block.seconds(), block.bytes() + (copies + 1.0) * 6.0 * square)
}

/// The natural logarithm, to within a third.
fn log(n: u64) -> f64 {
    0.69 * (f64::from(n.max(1).ilog2()) + 0.5)
}

/// The average number of terms of a path with denominator `n`.
fn path_length(n: u64) -> f64 {
    1.3 + 0.6 * log(n)
}

/// The rank over Z_p of a local factor of the character's values.
fn local_degree(space: &Space) -> u64 {
    let (p, order) = (space.p(), space.orbit().character().order());
    let wild = p.pow(valuation(order, p));
    let tame = order / wild;
    euler_phi(wild) * (1..=tame).find(|&f| pow_mod(p, f, tame) == 1 % tame).unwrap_or(1)
}

/// The terms of the first Riemann sums that reach beyond the precision, each times a rough chance
/// that a family needs them. For p = 2 and 3 congruences make λ large.
fn riemann_terms(request: &Request) -> f64 {
    let (p, shown) = (request.space.p(), terms_shown(request.space.p(), request.precision));
    let odds = if p <= 3 { 1 } else { p.saturating_pow(shown / 2) };
    let of_series = |&(_, twist): &(u64, i64)| {
        let layer = u64::from(shown).checked_ilog(p).map_or(0, |below| below + 1);
        // Modulo 2, the sums leave out the twist.
        let paths = path_count(p, if p == 2 { 1 } else { twist }, layer);
        paths as f64 * path_length(paths) / odds as f64
    };
    request.family_iwasawa.iter().map(of_series).sum()
}

struct Sizes {
    /// M, P, and the limbs of a residue.
    precision: f64,
    digits: f64,
    limbs: f64,
    /// Or else only the classical ones.
    has_all_moments: bool,
    chi_parts: f64,
    signs: f64,
    degree: f64,
    /// Coordinates on the generators of the whole domain.
    coordinates: f64,
    /// Of an ordinary module.
    rank: f64,
    up_terms: f64,
    /// What the predictions keep of one symbol.
    forecast_moments: f64,
    /// Blocks of U_p and of the operators on the generators.
    blocks: f64,
    hecke_terms: f64,
    l_series_terms: f64,
    riemann_terms: f64,
    /// Series that are interpolated, for one χ-part.
    series: f64,
}

impl Sizes {
    /// For as many cusp forms as there are, up to `most_forms`.
    fn of(request: &Request, most_forms: f64) -> Self {
        let (space, p, level) = (&request.space, request.space.p(), request.space.level());
        let guard = if p == 2 { 3 } else { 0 };
        let digits = Nodes::precision_needed(p, class_count(p), request.precision) + guard;
        let (degree, copies) = (local_degree(space) as f64, if p == 2 { 2.0 } else { 1.0 });

        let coordinates = (gamma0_index(level * p) as f64 / 6.0 + 2.0) * degree;
        let weight = if space.weight_class() == 2 { p + 1 } else { space.weight_class() };
        let forms = ((weight - 1) * gamma0_index(level)) as f64 / 12.0 * degree;
        let forms = forms.min(most_forms);
        let cusps: u64 = divisors(level).iter().map(|d| euler_phi(d.gcd(&(level / d)))).sum();
        let rank = forms * copies + cusps as f64 * degree;
        let lifted = coordinates * copies / 2.0;
        let up_terms = lifted * p as f64 * path_length(p) * degree;

        let last = if request.needs_pivots() {
            request.q_terms.unwrap_or(0).max(forms as u64 + 1)
        } else {
            0
        };
        let probes = (2.0 + cusps as f64 / 4.0)
            * if p == 2 { 1.0 + factor(level).len() as f64 } else { 1.0 };
        let matrices: f64 =
            request.hecke_primes.iter().map(|&l| (l + 1) as f64 * path_length(l)).sum();
        let expansions = 0.6 * last as f64 * last as f64 * path_length(last) / log(last) * probes;
        let mut twists: Vec<_> =
            request.l_series.iter().map(|(_, twist)| twist.unsigned_abs()).collect();
        twists.sort_unstable();
        twists.dedup();
        let discs =
            twists.iter().map(|&size| (class_count(p) * size) as f64 * path_length(p * size));

        let precision = f64::from(request.precision);
        let (bases, moments) = Forecast::size(p, request.precision as usize);
        let kept = if request.ordinary_basis { coordinates * rank * precision } else { 0.0 };
        // L-vectors are common for p = 2 alone, where they are as long as the module.
        let vectors = if p == 2 { request.l_vectors.len() as f64 * rank } else { 0.0 };
        let l_series = (request.l_series.len() as f64 * forms + vectors) * precision / 2.0;
        Self {
            precision,
            digits: digits.into(),
            limbs: Ring::new(p, digits).limbs() as f64,
            has_all_moments: request.ordinary_basis,
            chi_parts: space.orbit().size() as f64 / degree,
            signs: signs_needed(request).len() as f64,
            degree,
            coordinates,
            rank,
            up_terms,
            forecast_moments: lifted * bases as f64 * f64::from(moments),
            blocks: up_terms.min(3.0 * lifted * lifted) + 5.0 * coordinates * degree,
            hecke_terms: degree * (rank * (matrices + last as f64) + expansions),
            l_series_terms: degree * discs.sum::<f64>(),
            riemann_terms: degree * riemann_terms(request),
            series: forms * last as f64
                + 6.0 * rank * request.hecke_primes.len() as f64
                + l_series
                + kept,
        }
    }

    fn seconds(&self) -> f64 {
        let Self { precision, digits, limbs, signs, coordinates, rank, .. } = *self;
        let weights = precision * self.chi_parts;
        // Limb products in a dot product, and the same with the reduction of a single product.
        let dot = limbs * (limbs + 1.0) / 2.0;
        let single = limbs + dot / 3.0;

        let terms = signs * self.up_terms + self.hecke_terms + self.l_series_terms;
        let first_rows = 2.5e-10 * (weights + 3.0) * terms * (digits + 8.0) * single;
        let full_terms = signs * (self.up_terms + 4.0 * coordinates * self.degree);
        let later_rows = 2.9e-10
            * (full_terms * digits + 2.0 * self.l_series_terms * precision)
            * digits
            * single;
        // Only a basis over the character's values is lifted.
        let lifted = (rank / self.degree).max(8.0);
        let iteration = 5.0e-12 * signs * self.blocks * digits * digits * dot * lifted;
        let changes_of_basis =
            3.0e-10 * signs * coordinates * digits * rank * rank * dot * self.share_lifted();
        let splitting = 1.4e-9 * (weights + 3.0) * signs * rank * rank * rank * dot;
        let small_steps = 7.0e-7 * signs * (rank + 8.0) * (digits + 4.0) * limbs;
        let results = 1.9e-7 * self.series * precision;
        let lift = (later_rows + iteration + changes_of_basis)
            * if self.has_all_moments { 2.0 } else { 1.0 };
        first_rows
            + 6.0e-8 * self.chi_parts * self.riemann_terms
            + splitting
            + weights * (lift + small_steps + results)
    }

    /// Of the work on all symbols, with a part that no smaller basis saves.
    fn share_lifted(&self) -> f64 {
        0.25 + 0.75 / self.degree
    }

    fn bytes(&self) -> f64 {
        let Self { precision, digits, limbs, chi_parts, coordinates, rank, .. } = *self;
        let blocks = 3.5 * self.blocks * digits * digits * limbs;
        let copies = if self.has_all_moments { 87.0 } else { 55.0 } * self.share_lifted();
        let symbols = copies * coordinates * digits * limbs * rank;
        let results = 36.0 * chi_parts * precision * self.series * (1.0 + limbs);
        let plans =
            100.0 * chi_parts * self.signs * (self.up_terms / self.degree + coordinates * rank);
        let forecasts = 4.0 * self.signs * self.forecast_moments * rank * limbs;
        4.0e7 + blocks + symbols + results + plans + forecasts
    }
}
