//! Some sums of terms, whose blocks are expanded side by side.
//!
//! The share of moment i in moment j of a term's image is the coefficient of z^i in
//! χ(a) (a + cz)^(κ − j) (b + dz)^j. Each j comes from the one before, by a factor that does not
//! depend on the weight.

use std::ops::Range;
use std::sync::OnceLock;

use super::{Action, Shape, Term};
use crate::padic::Matrix;
use crate::padic::kernel::{Places, Row, Rows};

/// Enough summands to fill vectors, and few enough for the cache.
const BATCH_SUMMANDS: usize = 384;

/// A list of terms, and which coordinates of their sum are wanted.
pub(crate) type Sums<Terms> = (Terms, Range<usize>);

/// The blocks of some targets, each of which is one coordinate of a sum of terms.
pub(super) struct Targets {
    /// For each target, each input moment and each edge coordinate that it uses, its row of values.
    pub(super) sources: Vec<u32>,
    /// A row for each output moment, and a column for each of `sources`.
    pub(super) blocks: Matrix,
    /// The columns of each target.
    pub(super) columns: Vec<Range<usize>>,
}

/// What one coordinate of a term's edge adds to a target.
struct Summand {
    term: u32,
    /// Its number from [`Action::sources`].
    factor: u32,
    /// Those from the same coordinate of the same edge share one.
    place: u32,
}

#[derive(Default)]
struct Lists {
    terms: Vec<Term>,
    /// The first summand of each place, and all others. Only those have to be scattered.
    firsts: Vec<Summand>,
    repeats: Vec<Summand>,
    /// The edge coordinate of each place.
    sources: Vec<u32>,
    /// Where the places of each target end.
    ends: Vec<usize>,
}

/// It serves every weight, for one character and precision.
pub(super) struct Batch {
    terms: Vec<Term>,
    picks: Vec<u32>,
    sources: Vec<u32>,
    places: Places,
    of_terms: Rows,
    of_summands: Rows,
    /// Of each term: a, its residue for ω, and −1/a.
    a: Row,
    residues: OnceLock<Vec<u32>>,
    inverse: OnceLock<Row>,
    /// Of each summand: its share of ±χ(a), then c/a, and then b/a, d/a and −c/a.
    factors: Row,
    c: OnceLock<Row>,
    ratios: OnceLock<[Row; 3]>,
}

impl Batch {
    /// `edges` is the number of edges that the values will be given on.
    pub(super) fn for_each<Terms: AsRef<[Term]>>(
        action: &Action<'_>,
        edges: usize,
        sums: impl IntoIterator<Item = Sums<Terms>>,
        mut visit: impl FnMut(Self),
    ) {
        let (degree, mut lists) = (action.degree(), Lists::default());
        let mut place_of = vec![u32::MAX; edges * degree];
        for (terms, coordinates) in sums {
            for to in coordinates {
                lists.add_target(action, terms.as_ref(), to, &mut place_of);
                if lists.firsts.len() + lists.repeats.len() >= BATCH_SUMMANDS {
                    visit(Self::new(action, std::mem::take(&mut lists)));
                }
            }
        }
        if !lists.ends.is_empty() {
            visit(Self::new(action, lists));
        }
    }

    fn new(action: &Action<'_>, lists: Lists) -> Self {
        let Lists { mut terms, firsts, repeats, sources, ends } = lists;
        let list = |field: fn(&Summand) -> u32| firsts.iter().chain(&repeats).map(field).collect();
        let [picks, factors, places]: [Vec<u32>; 3] =
            [list(|each| each.term), list(|each| each.factor), list(|each| each.place)];
        if picks.len() == terms.len() {
            terms = picks.iter().map(|&pick| terms[pick as usize]).collect();
        }
        let [of_terms, of_summands] =
            [terms.len(), picks.len()].map(|length| Rows::new(action.ring(), length));
        Self {
            a: of_terms.integers(terms.iter().map(|term| term.matrix.a)),
            factors: action.factors(&of_summands, &factors),
            places: Places::new(places, ends),
            terms,
            picks,
            sources,
            of_terms,
            of_summands,
            residues: OnceLock::new(),
            inverse: OnceLock::new(),
            c: OnceLock::new(),
            ratios: OnceLock::new(),
        }
    }

    pub(super) fn summands(&self) -> usize {
        self.picks.len()
    }

    /// From a row for the terms to one for the summands. Each term has at least one of those, and
    /// if none has more, the terms are in their order.
    fn picked(&self, row: Row) -> Row {
        if self.picks.len() == self.terms.len() {
            return row;
        }
        self.of_summands.picked(&row, &self.picks)
    }

    /// −`entry`/a for each summand.
    fn negated_ratio(&self, entry: impl Fn(&Term) -> i64) -> Row {
        let rows = &self.of_terms;
        let inverse = self.inverse.get_or_init(|| rows.negated_inverse(&self.a));
        self.picked(rows.product(&rows.integers(self.terms.iter().map(entry)), inverse))
    }

    /// The first `length` coefficients of χ(a) (a + cz)^κ.
    fn first_series(&self, action: &Action<'_>, length: usize) -> Vec<Row> {
        let (rows, digits) = (&self.of_summands, action.ring().precision());
        let units = self.terms.iter().map(|term| term.matrix.a);
        let powers = action.row_of_powers(&self.of_terms, &self.a, units, &self.residues);
        let mut power = rows.product(&self.picked(powers), &self.factors);
        let mut series = vec![power.clone()];
        for i in 1..length as u32 {
            if i < action.classical_moments() {
                let c = self.c.get_or_init(|| self.negated_ratio(|term| -term.matrix.c));
                power = rows.sum_of_products(&[(&power, c)], i..digits);
            }
            series.push(rows.sum_of_products(&[(&power, &action.binomial(rows, i))], i..digits));
        }
        series
    }

    /// The first `length` coefficients of `old` · (b + dz) / (a + cz). Of each, `digits` gives those
    /// that are wanted and not known to vanish.
    fn next_series(
        &self,
        old: &[Row],
        length: usize,
        digits: impl Fn(usize) -> Range<u32>,
    ) -> Vec<Row> {
        let [b, d, minus_c] = self.ratios.get_or_init(|| {
            [
                self.negated_ratio(|term| -term.matrix.b),
                self.negated_ratio(|term| -term.matrix.d),
                self.negated_ratio(|term| term.matrix.c),
            ]
        });
        let (rows, mut new) = (&self.of_summands, Vec::with_capacity(length));
        new.push(rows.sum_of_products(&[(b, &old[0])], digits(0)));
        for i in 1..length {
            let pairs = [(b, &old[i]), (d, &old[i - 1]), (minus_c, &new[i - 1])];
            new.push(rows.sum_of_products(&pairs, digits(i)));
        }
        new
    }

    pub(super) fn expand(&self, action: &Action<'_>, shape: Shape, edges: usize) -> Targets {
        let (ring, rows_per_moment) = (action.ring(), edges * action.degree());
        let (outputs, used) = (shape.outputs(action.moments() as usize), shape.inputs(action));
        assert!(u32::try_from(used * rows_per_moment).is_ok(), "rows fit 32 bits");
        let mut sources = Vec::with_capacity(used * self.sources.len());
        let (mut columns, mut start) = (Vec::with_capacity(self.places.ends().len()), 0);
        for &end in self.places.ends() {
            for first in (0..used).map(|moment| (moment * rows_per_moment) as u32) {
                sources.extend(self.sources[start..end].iter().map(|source| first + source));
            }
            columns.push(start * used..end * used);
            start = end;
        }

        let mut blocks = Matrix::zero(ring, outputs, sources.len());
        let (mut series, mut scratch) = (self.first_series(action, used), Vec::new());
        for output in 0..outputs {
            let (digits, inputs) = shape.needs(ring.precision() as usize, output);
            let ring = ring.with_precision(digits);
            if output > 0 {
                let wanted = |input| shape.valuation(output, input)..digits;
                series = self.next_series(&series, inputs.min(used), wanted);
            }
            for (input, coefficient) in series.iter().enumerate() {
                let out = blocks.block_mut().part(output..output + 1, 0..sources.len());
                let (slot, out) = ([input, used], out.in_ring(ring));
                self.of_summands.write_by_place(coefficient, &self.places, slot, out, &mut scratch);
            }
        }
        Targets { sources, blocks, columns }
    }
}

impl Lists {
    /// The coordinate `to` of a sum. `place_of` is scratch space, with no place for any source.
    fn add_target(&mut self, action: &Action<'_>, terms: &[Term], to: usize, place_of: &mut [u32]) {
        let (degree, first) = (action.degree(), self.sources.len());
        for (pick, term) in (self.terms.len() as u32..).zip(terms) {
            for (from, factor) in action.sources(term, to) {
                let source = term.edge as usize * degree + from;
                let list = if place_of[source] == u32::MAX {
                    place_of[source] = self.sources.len() as u32;
                    self.sources.push(source as u32);
                    &mut self.firsts
                } else {
                    &mut self.repeats
                };
                list.push(Summand { term: pick, factor: factor as u32, place: place_of[source] });
            }
        }
        self.terms.extend_from_slice(terms);
        self.sources[first..].iter().for_each(|&used| place_of[used as usize] = u32::MAX);
        self.ends.push(self.sources.len());
    }
}
