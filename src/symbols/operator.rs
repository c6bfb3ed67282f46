//! Sums of terms as block-sparse matrices, from the values on edges to values on other paths.
//!
//! With P moments, moment j is meaningful modulo p^(P − j). Every matrix that acts has p | c, so
//! its block respects that; if also p | d, moment i enters multiplied by p^i.

use std::ops::Range;

use super::{Action, EdgeValues, Moments, Term};
use crate::padic::Matrix;
use crate::padic::kernel::{Product, sum_by_place};

/// Terms whose series are expanded side by side: enough to fill vectors, few enough for the cache.
const BATCH_TERMS: usize = 384;

/// Output moments that share a precision: the height of the kernel's tile.
const BAND: usize = 4;

/// Up to this many vectors do not fill the lanes of a product.
const FEW_VECTORS: usize = 4;

/// Which moments of the image are wanted, and what they depend on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// All of them, each to its meaningful digits.
    Filtered,
    /// The same where p | d in every term, so that moment j needs only the moments below P − j.
    Contracting,
    /// The first few, to all P digits. More than one needs p | d in every term.
    Exact(usize),
}

impl Shape {
    fn outputs(self, moments: usize) -> usize {
        if let Self::Exact(outputs) = self { outputs } else { moments }
    }

    /// The input moments that matter to any output. Those up to κ depend on no others.
    fn inputs(self, action: &Action<'_>) -> usize {
        let (moments, classical) = (action.moments() as usize, action.classical_moments() as usize);
        match self {
            Self::Exact(outputs) if outputs <= classical => moments.min(classical),
            _ => moments,
        }
    }

    /// The digits of an output moment, and the number of input moments that it needs.
    fn needs(self, moments: usize, output: usize) -> (u32, usize) {
        match self {
            Self::Filtered => ((moments - output) as u32, moments),
            Self::Contracting => ((moments - output) as u32, moments - output),
            Self::Exact(_) => (moments as u32, moments),
        }
    }
}

/// One coordinate of a sum of terms.
struct Target {
    /// For each input moment and then each edge coordinate that is used, its row of values.
    sources: Vec<u32>,
    /// A row for each output moment, and a column for each of `sources`.
    block: Matrix,
}

pub(crate) struct Operator {
    shape: Shape,
    /// See [`Shape::inputs`].
    inputs: usize,
    targets: Vec<Target>,
}

/// A list of terms, and which coordinates of their sum are wanted.
pub(crate) type Sums<Terms> = (Terms, Range<usize>);

/// The terms of some targets, with the place in their blocks that each is added to.
#[derive(Default)]
struct Batch {
    terms: Vec<Term>,
    picks: Vec<(usize, usize)>,
    places: Vec<u32>,
    /// The edge coordinate of each place.
    sources: Vec<u32>,
    /// The places of each target.
    targets: Vec<Range<usize>>,
}

impl Operator {
    /// `edges` is the number of edges that the values will be given on.
    pub(crate) fn new<Terms: AsRef<[Term]>>(
        action: &Action<'_>,
        shape: Shape,
        edges: usize,
        sums: impl IntoIterator<Item = Sums<Terms>>,
    ) -> Self {
        let (degree, mut targets, mut batch) = (action.degree(), Vec::new(), Batch::default());
        let mut place_of = vec![u32::MAX; edges * degree];
        for (terms, coordinates) in sums {
            for to in coordinates {
                let first = batch.sources.len();
                for term in terms.as_ref() {
                    for (from, factor) in action.sources(term, to) {
                        let source = term.edge as usize * degree + from;
                        if place_of[source] == u32::MAX {
                            place_of[source] = batch.sources.len() as u32;
                            batch.sources.push(source as u32);
                        }
                        batch.picks.push((batch.terms.len(), factor));
                        batch.places.push(place_of[source]);
                    }
                    batch.terms.push(*term);
                }
                batch.sources[first..].iter().for_each(|&used| place_of[used as usize] = u32::MAX);
                batch.targets.push(first..batch.sources.len());
                if batch.picks.len() >= BATCH_TERMS {
                    targets.extend(std::mem::take(&mut batch).expand(
                        action,
                        shape,
                        edges * degree,
                    ));
                }
            }
        }
        if !batch.targets.is_empty() {
            targets.extend(batch.expand(action, shape, edges * degree));
        }
        Self { shape, inputs: shape.inputs(action), targets }
    }

    /// The images of `values`, which may have fewer moments than the operator. Row
    /// `moment * targets + target` has a column for each symbol.
    pub(crate) fn apply(&self, values: &EdgeValues) -> Matrix {
        self.apply_for(values, values.0.precision())
    }

    fn apply_for(&self, values: &EdgeValues, precision: u32) -> Matrix {
        let outputs = self.shape.outputs(precision.min(values.0.1) as usize);
        let (values, known) = (values.0.matrix(), values.0.precision());
        let (ring, moments, width) =
            (values.ring().with_precision(precision), precision as usize, values.cols());
        if precision == 1 && outputs == 1 && width <= FEW_VECTORS {
            return self.apply_modulo_p(values);
        }
        let mut images = Matrix::zero(ring, outputs, self.targets.len() * width);
        for (at, Target { sources, block }) in self.targets.iter().enumerate() {
            let per_moment = sources.len() / self.inputs;
            for first in (0..outputs).step_by(BAND) {
                let (digits, inputs) = self.shape.needs(moments, first);
                let (digits, inputs) =
                    (digits.min(known), inputs.min(self.inputs).min(known as usize));
                let (band, inner) = (first..outputs.min(first + BAND), inputs * per_moment);
                let left = block.block().part(band.clone(), 0..inner);
                let out = images.block_mut().part(band, at * width..(at + 1) * width);
                Product::gathered(left, values.block(), &sources[..inner])
                    .write_to(out.with_precision(digits));
            }
        }
        images.reshaped(outputs * self.targets.len(), width)
    }

    /// The total measures modulo p. Each is a sum of a few words, for which setting up a product
    /// would take far longer than the sum.
    fn apply_modulo_p(&self, values: &Matrix) -> Matrix {
        let (field, width, words) = (values.ring().residue_field(), values.cols(), values.limbs());
        let mut images = Vec::with_capacity(self.targets.len() * width);
        for Target { sources, block } in &self.targets {
            let first_moment = &sources[..sources.len() / self.inputs];
            images.extend((0..width).map(|col| {
                let terms = block.limbs().iter().zip(first_moment);
                let product = |(&factor, &row): (&u32, &u32)| {
                    u128::from(u64::from(factor) * u64::from(words[row as usize * width + col]))
                };
                (terms.map(product).sum::<u128>() % u128::from(field.p())) as u32
            }));
        }
        Matrix::from_limbs(field, self.targets.len(), width, images).expect("they are residues")
    }

    /// [`Operator::apply`] for a shape that gives all moments.
    pub(crate) fn image(&self, values: &EdgeValues) -> Moments {
        assert!(!matches!(self.shape, Shape::Exact(_)), "some moments are missing");
        values.0.with_matrix(self.apply(values))
    }

    /// For a contracting operator, n moments of `values` give every moment of the image modulo
    /// p^n. This returns `moments` of them, with zeros for their other digits.
    pub(crate) fn wide_image(&self, values: &EdgeValues, moments: u32) -> Moments {
        assert_eq!(self.shape, Shape::Contracting, "the higher moments would matter");
        values.0.with_matrix(self.apply_for(values, moments))
    }
}

impl Batch {
    fn expand(self, action: &Action<'_>, shape: Shape, rows_per_moment: usize) -> Vec<Target> {
        let ring = action.ring();
        let moments = ring.precision() as usize;
        let (outputs, used) = (shape.outputs(action.moments() as usize), shape.inputs(action));
        let blank = |places: &Range<usize>| {
            let rows = (0..used).flat_map(|moment| {
                let first = u32::try_from(moment * rows_per_moment).expect("rows fit 32 bits");
                self.sources[places.clone()].iter().map(move |source| first + source)
            });
            let block = Matrix::zero(ring, outputs, used * places.len());
            Target { sources: rows.collect(), block }
        };
        let mut targets: Vec<_> = self.targets.iter().map(blank).collect();

        let mut rows = action.first_rows(&self.terms, &self.picks, used, outputs > 1);
        let mut scratch = Vec::new();
        for output in 0..outputs {
            let (digits, inputs) = shape.needs(moments, output);
            let ring = ring.with_precision(digits);
            if output > 0 {
                rows.advance(inputs.min(used), ring);
            }
            let mut sums = Matrix::zero(ring, 1, self.sources.len());
            for (input, coefficient) in rows.coefficients.iter().enumerate() {
                sum_by_place(sums.block_mut(), coefficient.block(), &self.places, &mut scratch);
                for limb in 0..ring.limbs() {
                    for (target, places) in targets.iter_mut().zip(&self.targets) {
                        let row =
                            &mut target.block.limb_row_mut(limb, output)[input * places.len()..];
                        row[..places.len()]
                            .copy_from_slice(&sums.limb_row(limb, 0)[places.clone()]);
                    }
                }
            }
        }
        targets
    }
}
