//! The functional equation of the L-series of a new family of trivial character.
//!
//! With Q = N D², κ the weight minus 2, and branches that add up to κ,
//! L_b(κ, s) = ± ω(Q)^(κ₀/2 − b) ⟨Q⟩^(κ/2 − s) L_b′(κ, κ − s), where κ₀ is the first κ of the
//! class. The sign is an involution in a local algebra, hence ±1 if p is odd or the algebra is a
//! domain.

use num_integer::Integer as _;

use crate::flint::Integer;
use crate::hida::compute::exponent;
use crate::hida::{Family, LSeries, Space};
use crate::padic::{Matrix, Nodes, TwoVariableSeries, class_count, teichmuller, weight_point};

pub(super) fn faults(space: &Space, family: &Family) -> Vec<String> {
    let rank = family.ranks.cuspidal;
    let has_one_sign = space.p() != 2 || rank == family.residue_degree;
    if space.orbit().character().order() > 1 || family.ranks.new != rank || !has_one_sign {
        return Vec::new();
    }
    let all = || family.l_series.iter().filter(|series| !series.coordinates.is_empty());
    let mut faults = Vec::new();
    for series in all().filter(|series| series.twist.unsigned_abs().gcd(&space.level()) == 1) {
        let count = class_count(space.p());
        let branch = (exponent(space, 0) + count - series.branch) % count;
        let dual = all().find(|other| (other.branch, other.twist) == (branch, series.twist));
        if dual.is_some_and(|dual| series.branch <= branch && !holds(space, series, dual)) {
            let (branch, twist) = (series.branch, series.twist);
            faults.push(format!("branch {branch}, twist {twist} fails its functional equation"));
        }
    }
    faults
}

fn holds(space: &Space, series: &LSeries, dual: &LSeries) -> bool {
    let (p, precision) =
        (space.p(), series.coordinates[0].precision().min(dual.coordinates[0].precision()));
    let nodes = Nodes::new(p, &exponent(space, 0).into(), class_count(p), precision);
    let (ring, count) = (nodes.ring(), nodes.count());
    let (modulus, digits) = (ring.modulus(), ring.precision());
    let power = |unit: &Integer, exponent: i64| {
        let base =
            if exponent < 0 { unit.inverse_mod(&modulus).expect("a unit") } else { unit.clone() };
        base.pow_mod(&exponent.abs().into(), &modulus)
    };
    let conductor = space.level() as i64 * series.twist * series.twist;
    let root = teichmuller(p, conductor, digits);
    let one_unit = Integer::from(conductor) * power(&root, -1);
    let constant = power(&root, exponent(space, 0) as i64 / 2 - series.branch as i64);

    // Row j holds the coefficients of W^i T^j, by pivot and then by i.
    let by_t_power = Matrix::from_fn(ring, count, count * dual.coordinates.len(), |j, at| {
        let row = &dual.coordinates[at / count].by_w_power()[at % count];
        row.coefficients().get(j).cloned().unwrap_or_default()
    });
    let powers = |point: &Integer| {
        Matrix::identity(ring, 1).krylov(&Matrix::identity(ring, 1).scale(point), count)
    };
    let at_node = |node: usize| {
        let kappa = exponent(space, node) as i64;
        let in_t = by_t_power
            .clone()
            .reshaped(count * dual.coordinates.len(), count)
            .mul(&powers(nodes.point(node)));
        let in_t = in_t.reshaped(count, dual.coordinates.len());
        let at_s = |s: i64| {
            let t = powers(&weight_point(p, &(kappa - s).into(), digits)).transpose();
            t.mul(&in_t).scale(&(power(&one_unit, kappa / 2 - s) * &constant))
        };
        Matrix::stack(&(0..count as i64).map(at_s).collect::<Vec<_>>())
    };
    let values: Vec<_> = (0..count).map(at_node).collect();
    let own: Vec<TwoVariableSeries> =
        series.coordinates.iter().map(|each| each.truncated(precision)).collect();
    let t_nodes = nodes.for_second_variable();
    [values.iter().map(Matrix::neg).collect(), values].iter().any(|values| {
        nodes
            .interpolate_two(&t_nodes, &values.iter().collect::<Vec<_>>(), precision)
            .is_ok_and(|found| found == own)
    })
}
