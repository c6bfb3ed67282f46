//! The order that gives families their letters: by residue degree, then by the traces to F_p of
//! a_1, a_2, ….

use super::splitting::sturm_bound;
use crate::flint::{PrimeField, factor};
use crate::hida::Space;
use crate::hida::chi_part::ChiPart;
use crate::hida::ordinary::module::Operation;
use crate::work::{Result, failed};

/// A family, as the positions of its χ-part and of itself in that.
pub type Address = (usize, usize);

pub fn sorted(space: &Space, chi_parts: &[ChiPart<'_>]) -> Result<Vec<Address>> {
    let mut keyed = Vec::new();
    for (at, chi_part) in chi_parts.iter().enumerate() {
        let degrees = chi_part.families.iter().map(|family| family.residual.degree as u64);
        keyed.extend(degrees.enumerate().map(|(family, degree)| (vec![degree], (at, family))));
    }
    // Far beyond the Sturm bound for Γ_1(Np), so that only a fault can reach it.
    let bound = 100 + sturm_bound(space) * space.level() * space.p();
    for n in 2..bound {
        keyed.sort_unstable();
        let mut ties = keyed.chunk_by_mut(|a, b| a.0 == b.0).filter(|tie| tie.len() > 1).peekable();
        if ties.peek().is_none() {
            return Ok(keyed.into_iter().map(|(_, address)| address).collect());
        }
        // In F_p, a_n follows from the coefficients at prime powers.
        let is_prime_power = factor(n).len() == 1;
        for (key, (chi_part, family)) in
            ties.flatten().filter(|(key, _)| is_prime_power || key[0] > 1)
        {
            key.push(trace(&chi_parts[*chi_part], *family, n)?);
        }
    }
    Err(failed("different families have different traces"))
}

/// The trace of a_n from the residue field, read from its minimal polynomial.
fn trace(chi_part: &ChiPart<'_>, family: usize, n: u64) -> Result<u64> {
    let (residual, p) = (&chi_part.families[family].residual, chi_part.space.p());
    let matrix = chi_part.residual_module().matrix(Operation::Hecke(n), &residual.socle)?;
    match &PrimeField::new(p).factor(&matrix.charpoly())[..] {
        [(minimal, _)] if residual.degree.is_multiple_of(minimal.degree()) => {
            let own = (-minimal.coefficient(minimal.degree() - 1)).residue(p);
            Ok(own * (residual.degree / minimal.degree()) as u64 % p)
        }
        _ => Err(failed("every Hecke operator has one eigenvalue in a family's residue field")),
    }
}
