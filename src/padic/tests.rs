//! Each kernel and algorithm against plain big-integer arithmetic, or against an identity.

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::kernel::{Product, Row, Rows, Staircase};
use super::*;
use crate::flint::{Integer, Polynomial, PrimeField};

/// The smallest and largest bases, one digit, a full last limb, one digit more, and many limbs. Products
/// of two limbs just fit IFMA for 89, and just do not for 37.
const RINGS: [(u64, u32); 18] = [
    (2, 1),
    (2, 29),
    (2, 30),
    (2, 400),
    (3, 18),
    (3, 41),
    (5, 1),
    (5, 11),
    (5, 24),
    (11, 109),
    (31, 10),
    (37, 10),
    (89, 10),
    (97, 10),
    (23167, 5),
    (23173, 3),
    (536_870_909, 1),
    (536_870_909, 70),
];

fn rings() -> impl Iterator<Item = Ring> {
    RINGS.into_iter().map(|(p, precision)| Ring::new(p, precision))
}

fn random(rng: &mut StdRng, ring: Ring, rows: usize, cols: usize) -> Matrix {
    let word = Integer::power(2, 64);
    Matrix::from_fn(ring, rows, cols, |_, _| match rng.random_range(0..8) {
        0 => Integer::ZERO,
        1 => (-1).into(),
        2 => Integer::power(ring.p(), rng.random_range(0..ring.precision())),
        _ => (0..ring.limbs())
            .fold(Integer::ZERO, |x, _| x * &word + Integer::from(rng.random::<u64>())),
    })
}

fn plain_product(a: &Matrix, b: &Matrix) -> Vec<Integer> {
    let (modulus, x, y) = (a.ring().coarser(b.ring()).modulus(), a.entries(), b.entries());
    let entry = |at: usize| {
        let (i, j) = (at / b.cols(), at % b.cols());
        let terms = (0..a.cols()).map(|k| &x[i * a.cols() + k] * &y[k * b.cols() + j]);
        terms.sum::<Integer>().modulo(&modulus)
    };
    (0..a.rows() * b.cols()).map(entry).collect()
}

#[test]
fn products_agree_with_big_integers_on_every_instruction_set() {
    let rng = &mut StdRng::seed_from_u64(1);
    for ring in rings() {
        for widest in [45, 45, 45, 45, 45, 2, 2, 2, 2] {
            let [rows, inner, cols] = [if widest > 2 { 9 } else { 40 }, 70, widest]
                .map(|most| rng.random_range(0..=most));
            let other = ring.with_precision(rng.random_range(1..=2 * ring.precision()));
            let (a, b) = (random(rng, ring, rows, inner), random(rng, other, inner, cols));
            let expected = plain_product(&a, &b);
            for set in InstructionSet::available() {
                assert_eq!(a.mul_using(&b, set).entries(), expected, "{ring:?} {set:?}");
            }
        }
    }
}

#[test]
fn the_limbs_that_a_staircase_skips_do_not_matter() {
    let rng = &mut StdRng::seed_from_u64(6);
    for (ring, cols) in rings().flat_map(|ring| [1, 2, 11].map(|cols| (ring, cols))) {
        let (run, flat) = (rng.random_range(1..5), rng.random_range(0..3));
        let inner = run * (ring.precision() as usize + 2).clamp(32, 60);
        let power =
            |_, col: usize| Integer::power(ring.p(), (col / run).saturating_sub(flat) as u32);
        let a = random(rng, ring, 7, inner).hadamard(&Matrix::from_fn(ring, 7, inner, power));
        let b = random(rng, ring, inner, cols);
        let coarser = ring.with_precision(rng.random_range(1..=ring.precision()));
        let expected = plain_product(&a, &b.with_precision(coarser.precision()));
        for set in InstructionSet::available() {
            let mut found = Matrix::zero(coarser, 7, cols);
            let product = Product::new(a.block(), b.block()).on(Staircase { run, flat });
            product.using(set).write_to(found.block_mut());
            assert_eq!(found.entries(), expected, "{ring:?} {coarser:?} {set:?}");
        }
    }
}

#[test]
fn products_of_bytes_agree_with_big_integers() {
    let rng = &mut StdRng::seed_from_u64(3);
    for (p, digits) in [(2, 1), (2, 7), (2, 8), (2, 9), (3, 1), (5, 3), (127, 1), (131, 1)] {
        let ring = Ring::new(p, digits);
        let [rows, inner, cols] = [30, 70, 150].map(|most| rng.random_range(16..=most));
        let (a, b) = (random(rng, ring, rows, inner), random(rng, ring, inner, cols));
        let longer = random(rng, ring.with_precision(40), inner, cols);
        let largest = Matrix::from_words(ring, 17, 1 << 16, vec![-1; 17 << 16]);
        for set in InstructionSet::available() {
            assert_eq!(a.mul_using(&b, set).entries(), plain_product(&a, &b), "{ring:?} {set:?}");
            assert_eq!(a.mul_using(&longer, set).entries(), plain_product(&a, &longer), "{ring:?}");
            let expected = Matrix::from_words(ring, 17, 17, [1 << 16; 17 * 17]);
            assert_eq!(largest.mul_using(&largest.transpose(), set), expected, "{ring:?} {set:?}");
        }
        assert_eq!(a.residue().mul(&b), a.mul(&b).residue());
        assert!(a.mul(&b).sub_product(&a, &b).is_zero());
    }
}

#[test]
fn long_sums_of_the_largest_residues_do_not_overflow() {
    for (ring, length) in rings().flat_map(|ring| [59, 60, 61, 4001].map(|n| (ring, n))) {
        let a = Matrix::from_words(ring, 5, length, vec![-1; 5 * length]);
        let expected = Matrix::from_words(ring, 5, 5, [length as i64; 25]);
        for set in InstructionSet::available() {
            assert_eq!(a.mul_using(&a.transpose(), set), expected, "{ring:?} {set:?}");
            let (tall, column) = (Matrix::stack([&a; 5]), a.row(0).transpose());
            let sums = Matrix::from_words(ring, 25, 1, [length as i64; 25]);
            assert_eq!(tall.mul_using(&column, set), sums, "{ring:?} {set:?}");
            assert!(sums.sub_product(&tall, &column).is_zero(), "{ring:?}");
            let ones = Matrix::from_words(ring, 5, length, vec![1; 5 * length]);
            assert_eq!(a.hadamard_using(&a, set), ones, "{ring:?} {set:?}");
        }
    }
}

#[test]
fn entrywise_arithmetic_agrees_with_big_integers() {
    let rng = &mut StdRng::seed_from_u64(2);
    for ring in rings() {
        let (a, b) = (random(rng, ring, 3, 91), random(rng, ring, 3, 91));
        let plain = |op: &dyn Fn(Integer, Integer) -> Integer| -> Vec<_> {
            let pairs = a.entries().into_iter().zip(b.entries());
            pairs.map(|(x, y)| op(x, y).modulo(&ring.modulus())).collect()
        };
        assert_eq!(a.add(&b).entries(), plain(&|x, y| x + y));
        assert_eq!(a.sub(&b).entries(), plain(&|x, y| x - y));
        assert_eq!(a.entrywise_pow(11).entries(), plain(&|x, _| x.pow(11)));
        for set in InstructionSet::available() {
            assert_eq!(a.hadamard_using(&b, set).entries(), plain(&|x, y| x * y));
        }
        let digits = rng.random_range(0..ring.precision());
        let power = Integer::power(ring.p(), digits);
        assert_eq!(a.shifted_down(digits).entries(), plain(&|x, _| x.div_rem(&power).0));
        assert_eq!(a.scale(&power).valuation(), digits);
        let ones = a.entrywise_pow(0);
        let units = a.scale(&ring.p().into()).sub(&ones);
        assert_eq!(units.entrywise_inverse().hadamard(&units), ones);
    }
}

#[test]
fn chains_of_products_on_rows_agree_with_big_integers() {
    let rng = &mut StdRng::seed_from_u64(4);
    for (ring, set) in
        rings().flat_map(|ring| InstructionSet::available().into_iter().map(move |set| (ring, set)))
    {
        let (p, digits, length) = (ring.p() as i64, ring.precision(), rng.random_range(1..70));
        let rows = Rows::using(ring, length, set);
        let units: Vec<_> =
            (0..length).map(|_| rng.random_range(-1i64 << 32..1 << 32) * p + p - 1).collect();
        let others: Vec<_> = (0..length).map(|_| rng.random_range(-1i64 << 62..1 << 62)).collect();
        let [x, y] = [&units, &others].map(|words| rows.integers(words.iter().copied()));
        let written = |row: &Row| {
            let mut matrix = Matrix::zero(ring, 1, length);
            rows.write(row, matrix.block_mut());
            matrix
        };
        assert_eq!(written(&y), Matrix::from_words(ring, 1, length, others.iter().copied()));
        let minus_ones = Matrix::from_words(ring, 1, length, vec![-1; length]);
        assert_eq!(written(&rows.product(&x, &rows.negated_inverse(&x))), minus_ones);

        // A multiple of a power of p has lost its low limbs, and their carries must not be lost.
        let shift = rng.random_range(0..digits);
        let power = rows.power(&rows.constant(p as u32), shift.into(), digits);
        let [x, y] = [&x, &y].map(|row| rows.sum_of_products(&[(row, &power)], shift..digits));
        let sum = rows.sum_of_products(&[(&x, &y), (&y, &y)], 2 * shift..digits);
        let plain = |_, at: usize| {
            let (x, y) = (Integer::from(units[at]), Integer::from(others[at]));
            (&x + &y) * y * Integer::power(ring.p(), 2 * shift)
        };
        assert_eq!(written(&sum), Matrix::from_fn(ring, 1, length, plain), "{ring:?} {set:?}");
    }
}

#[test]
fn primary_components_are_those_of_fitting() {
    let rng = &mut StdRng::seed_from_u64(5);
    for (p, digits) in [(2, 1), (2, 35), (3, 7), (5, 13), (101, 3)] {
        // Six copies of one matrix modulo p need more than one round of vectors.
        let (ring, size) = (Ring::new(p, digits), 30);
        let (small, noise) = (random(rng, ring, 2, 2), random(rng, ring, size, size));
        let entry = |row: usize, col: usize| match (row < 12, col < 12) {
            (true, true) if row / 2 == col / 2 => small.get(row % 2, col % 2),
            (false, false) => noise.get(row, col),
            _ => noise.get(row, col) * Integer::from(p),
        };
        let (change, inverse) = invertible(rng, ring, size);
        let matrix = change.mul(&Matrix::from_fn(ring, size, size, entry)).mul(&inverse);
        let factors = PrimeField::new(p).factor(&matrix.residue().charpoly());
        let irreducibles: Vec<_> =
            factors.into_iter().map(|(irreducible, _)| irreducible).collect();
        let fitting = |factor| matrix.evaluate(factor).fitting_decomposition(size).unwrap().0;
        let expected = irreducibles.iter().map(fitting).collect();
        assert_eq!(matrix.primary_components(&irreducibles), Some(expected));
        assert_eq!(matrix.primary_components(&irreducibles[1..]), None);
    }
}

fn invertible(rng: &mut StdRng, ring: Ring, size: usize) -> (Matrix, Matrix) {
    loop {
        let matrix = random(rng, ring, size, size);
        if let Some(inverse) = matrix.inverse() {
            assert_eq!(matrix.mul(&inverse), Matrix::identity(ring, size));
            return (matrix, inverse);
        }
    }
}

#[test]
fn a_conjugate_of_a_triangular_matrix_has_its_eigenvalues() {
    let rng = &mut StdRng::seed_from_u64(3);
    for (ring, size) in rings().flat_map(|ring| [0, 1, 2, 9].map(|size| (ring, size))) {
        // Multiples of p force pivots that are no units.
        let scale = Integer::power(ring.p(), rng.random_range(0..2));
        let full = random(rng, ring, size, size).scale(&scale);
        let triangular =
            Matrix::from_fn(
                ring,
                size,
                size,
                |i, j| if i <= j { full.get(i, j) } else { 0.into() },
            );
        let expected = (0..size).fold(Polynomial::one(), |product, i| {
            (&product * &Polynomial::new(&[-full.get(i, i), 1.into()])).modulo(&ring.modulus())
        });
        let (change, inverse) = invertible(rng, ring, size);
        let matrix = change.mul(&triangular).mul(&inverse);
        assert_eq!(matrix.charpoly(), expected, "{ring:?}");
        assert!(matrix.evaluate(&expected).is_zero());
    }
}

#[test]
fn saturation_recovers_a_summand_and_says_what_it_lost() {
    let rng = &mut StdRng::seed_from_u64(4);
    for ring in rings().filter(|ring| ring.precision() > 3) {
        let summand = invertible(rng, ring, 7).0.select_rows(0..3);
        let p = ring.p();
        let divisors = Matrix::from_fn(ring, 5, 3, |i, j| match i == j {
            true => Integer::power(p, [0, 1, 3][j]),
            false => Integer::ZERO,
        });
        let rows = invertible(rng, ring, 5).0.mul(&divisors).mul(&summand);
        assert_eq!(Echelon::span(&rows), None);
        let expected = Echelon::span(&summand.with_precision(ring.precision() - 3));
        assert_eq!(Some(Echelon::saturation(&rows)), expected);
        let kernel = Echelon::kernel(&rows);
        assert!(kernel.rank() == 2 && kernel.basis().mul(&rows).is_zero());
    }
}

#[test]
fn interpolation_recovers_series_and_refuses_other_values() {
    let rng = &mut StdRng::seed_from_u64(5);
    for (p, step, count) in [(2, 2, 9), (3, 2, 11), (5, 4, 1), (5, 4, 12), (97, 96, 5)] {
        let ring = Ring::new(p, Nodes::precision_needed(p, step, count));
        let (size, terms) = (count as usize, ring.precision() as usize + 2);
        let nodes = Nodes::new(p, &3.into(), step, count);
        let t_nodes = nodes.for_second_variable();
        let powers =
            |nodes: &Nodes| Matrix::from_fn(ring, size, terms, |i, j| nodes.point(i).pow(j as u32));
        let series = random(rng, ring, terms, terms);
        let rows: Vec<_> = (0..terms).map(|i| series.row(i).entries()).collect();

        let in_w = powers(&nodes).mul(&series.transpose());
        let expected: Vec<_> = rows.iter().map(|row| Series::new(p, count, row)).collect();
        assert_eq!(nodes.interpolate(&in_w, count), Ok(expected));

        let grid = powers(&nodes).mul(&series).mul(&powers(&t_nodes).transpose());
        let values: Vec<_> = (0..size).map(|i| grid.row(i).transpose()).collect();
        let found = nodes.interpolate_two(&t_nodes, &values.iter().collect::<Vec<_>>(), count);
        assert_eq!(found, Ok(vec![TwoVariableSeries::new(p, count, &rows)]));
        let triangle: Vec<_> = (0..size).map(|i| values[i].select_rows(0..=i)).collect();
        assert_eq!(
            nodes.interpolate_two(&t_nodes, &triangle.iter().collect::<Vec<_>>(), count),
            found
        );

        let far = weight_point(p, &1000.into(), count);
        let at_far = Matrix::from_fn(Ring::new(p, count), 1, terms, |_, j| far.pow(j as u32));
        assert_eq!(nodes.extrapolate(&in_w, 1000), Ok(at_far.mul(&series.transpose())));

        if count > 2 {
            let off = Matrix::from_fn(ring, size, 1, |i, _| Integer::from(p * u64::from(i == 1)));
            assert_eq!(nodes.interpolate(&off, count), Err(NotIntegral));
        }
    }
}
