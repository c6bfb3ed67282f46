//! Sums of terms as block-sparse matrices, from the values on edges to values on other paths.

use std::ops::Range;

use super::batch::{Batch, Targets};
use super::moments::panels;
use super::{Action, EdgeValues, Moments, Shape, Sums, Term};
use crate::padic::kernel::{Product, Staircase};
use crate::padic::{Matrix, Ring};

/// The most output moments that share a precision: the height of the kernel's tile.
const BAND: usize = 4;

/// Up to this many vectors do not fill the lanes of a product.
const FEW_VECTORS: usize = 4;

pub(crate) struct Operator {
    shape: Shape,
    /// See [`Shape::inputs`].
    inputs: usize,
    batches: Vec<Targets>,
}

/// Output moments that are found by one product, from the first `inputs` moments.
struct Band {
    outputs: Range<usize>,
    ring: Ring,
    inputs: usize,
}

impl Operator {
    /// `edges` is the number of edges that the values will be given on.
    pub(crate) fn new<Terms: AsRef<[Term]>>(
        action: &Action<'_>,
        shape: Shape,
        edges: usize,
        sums: impl IntoIterator<Item = Sums<Terms>>,
    ) -> Self {
        let mut batches = Vec::new();
        Batch::for_each(action, edges, sums, |batch| {
            batches.push(batch.expand(action, shape, edges))
        });
        Self::of_targets(action, shape, batches)
    }

    pub(super) fn of_targets(action: &Action<'_>, shape: Shape, batches: Vec<Targets>) -> Self {
        Self { shape, inputs: shape.inputs(action), batches }
    }

    /// Each target's batch, and its columns there.
    fn targets(&self) -> impl Iterator<Item = (&Targets, Range<usize>)> {
        self.batches
            .iter()
            .flat_map(|batch| batch.columns.iter().map(move |own| (batch, own.clone())))
    }

    fn target_count(&self) -> usize {
        self.batches.iter().map(|batch| batch.columns.len()).sum()
    }

    /// The images of `values`, which may have fewer moments than the operator. Row
    /// `moment * targets + target` has a column for each symbol.
    pub(crate) fn apply(&self, values: &EdgeValues) -> Matrix {
        self.apply_for(&values.0, values.0.precision())
    }

    pub(super) fn apply_for(&self, values: &Moments, precision: u32) -> Matrix {
        self.first_moments(values, precision, self.shape.outputs(precision.min(values.1) as usize))
    }

    fn first_moments(&self, values: &Moments, precision: u32, outputs: usize) -> Matrix {
        let (values, known) = (values.matrix(), values.precision());
        let (ring, width) = (values.ring().with_precision(precision), values.cols());
        if precision == 1 && outputs == 1 && width <= FEW_VECTORS {
            return self.apply_modulo_p(values);
        }
        let (count, bands) = (self.target_count(), self.bands(ring, outputs, known));
        let mut images = Matrix::zero(ring, outputs, count * width);
        for Range { start: first, end: last } in panels(width) {
            let right = values.block().part(0..values.rows(), first..last);
            for (at, (Targets { sources, blocks, .. }, columns)) in self.targets().enumerate() {
                let (run, own) = (columns.len() / self.inputs, at * width);
                for Band { outputs, ring, inputs } in &bands {
                    let inner = columns.start..columns.start + inputs * run;
                    let left = blocks.block().part(outputs.clone(), inner.clone());
                    let flat = self.shape.last_unit_input(outputs.end - 1);
                    let out = images.block_mut().part(outputs.clone(), own + first..own + last);
                    Product::gathered(left, right, &sources[inner])
                        .on(Staircase { run, flat })
                        .write_to(out.in_ring(*ring));
                }
            }
        }
        images.reshaped(outputs * count, width)
    }

    /// For an image in `ring`, of values with `known` digits. A band ends where a limb is saved.
    fn bands(&self, ring: Ring, outputs: usize, known: u32) -> Vec<Band> {
        let mut bands: Vec<Band> = Vec::new();
        for output in 0..outputs {
            let (digits, inputs) = self.shape.needs(ring.precision() as usize, output);
            let ring = ring.with_precision(digits.min(known));
            let has_room =
                |band: &&mut Band| band.outputs.len() < BAND && band.ring.limbs() == ring.limbs();
            if let Some(band) = bands.last_mut().filter(has_room) {
                band.outputs.end += 1;
            } else {
                let inputs = inputs.min(self.inputs).min(known as usize);
                bands.push(Band { outputs: output..output + 1, ring, inputs });
            }
        }
        bands
    }

    /// The total measures modulo p. Each is a sum of a few words, for which setting up a product
    /// would take far longer than the sum.
    fn apply_modulo_p(&self, values: &Matrix) -> Matrix {
        let (field, width, words) = (values.ring().residue_field(), values.cols(), values.limbs());
        let mut images = Vec::with_capacity(self.target_count() * width);
        for (Targets { sources, blocks, .. }, columns) in self.targets() {
            let first_moment = columns.start..columns.start + columns.len() / self.inputs;
            images.extend((0..width).map(|col| {
                let terms =
                    blocks.limbs()[first_moment.clone()].iter().zip(&sources[first_moment.clone()]);
                let product = |(&factor, &row): (&u32, &u32)| {
                    u128::from(u64::from(factor) * u64::from(words[row as usize * width + col]))
                };
                (terms.map(product).sum::<u128>() % u128::from(field.p())) as u32
            }));
        }
        Matrix::from_limbs(field, self.target_count(), width, images).expect("they are residues")
    }

    /// [`Operator::apply`] for a shape that gives all moments.
    pub(crate) fn image(&self, values: &EdgeValues) -> Moments {
        assert!(!matches!(self.shape, Shape::Exact(_)), "some moments are missing");
        values.0.with_matrix(self.apply(values))
    }

    /// The same without the moments from `most` on.
    pub(crate) fn short_image(&self, values: &EdgeValues, most: u32) -> Moments {
        let (values, most) = (&values.0, most.min(values.0.1));
        let outputs = self.shape.outputs(values.held() as usize).min(most as usize);
        Moments::truncated(self.first_moments(values, values.precision(), outputs), most)
    }

    /// For a contracting operator, n moments of `values` give every moment of the image modulo
    /// p^n. This returns `moments` of them, with zeros for their other digits.
    pub(crate) fn wide_image(&self, values: &EdgeValues, moments: u32) -> Moments {
        assert_eq!(self.shape, Shape::Contracting, "the higher moments would matter");
        values.0.with_matrix(self.apply_for(&values.0, moments))
    }
}
