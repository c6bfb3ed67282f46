//! Class groups, units and ray class characters from PARI: the Rust side of `ray.gp`.

use super::integers::Integers;
use super::residues::MAX_CONDUCTOR_NORM;
use super::{CharacterDefinition, Domain, Prime, RayCharacter, Residues, Smoothing, UnitCone};
use crate::flint::{Integer, Polynomial};
use crate::gp::{Answer, Argument, Script, call};
use crate::totally_real::field::{Field, FieldElement};
use crate::work::{Error, Result, Stop, invalid};

const SCRIPT: Script = Script {
    text: include_str!("ray.gp"),
    purpose: "a field of degree 3 or more, or a character given by a modulus,",
};

/// The script gives real numbers as multiples of the inverse of this.
const FIXED_POINT: f64 = (1u64 << 60) as f64;

/// The script's answer, after its verdict on the character.
fn ask(
    function: &'static str,
    (field, definition): (&Field, &CharacterDefinition),
    more: Argument,
    stop: Stop,
) -> Result<Answer> {
    let polynomial = |f: &Polynomial| Argument::list(f.coefficients().iter().cloned());
    let element =
        |x: &FieldElement| Argument::list([polynomial(&x.numerator), x.denominator.clone().into()]);
    let ideal = |generators: &[FieldElement]| Argument::list(generators.iter().map(element));
    let character = Argument::List(match definition {
        CharacterDefinition::Norm(chi) => {
            vec![0.into(), chi.modulus().into(), chi.conrey_index().into()]
        }
        CharacterDefinition::Sqrt(alpha) => vec![1.into(), element(alpha)],
        CharacterDefinition::Values { modulus, order, values } => {
            let values = values.iter().map(|(at, e)| Argument::list([ideal(at), (*e).into()]));
            vec![2.into(), ideal(modulus), (*order).into(), Argument::list(values)]
        }
    });
    let argument = [polynomial(&field.monic), character, MAX_CONDUCTOR_NORM.into(), more];
    let mut answer = call(&SCRIPT, function, &Argument::list(argument), stop)?;
    let (verdict, detail): (u32, _) = (answer.word()?, answer.integer()?);
    invalid(match verdict {
        0 => return Ok(answer),
        1 => format!(
            "the field's discriminant {detail} is too large to certify its class group: \
             Minkowski's bound is over the limit of 10^6"
        ),
        2 => "the modulus is not a non-zero integral ideal".into(),
        3 => {
            format!("the ideal in entry {detail} of `values` is zero, or not prime to the modulus")
        }
        4 => format!(
            "the values do not determine the character: their ideals generate a subgroup of \
             index {detail} in the narrow ray class group; give more"
        ),
        5 => "no character of this modulus takes these values".into(),
        6 => format!(
            "the character has mixed parity: it is odd at {detail} of the {} real places, and \
             must be so at all or none",
            field.degree(),
        ),
        7 => format!(
            "the character's conductor has norm {detail}, over the limit of {MAX_CONDUCTOR_NORM}"
        ),
        8 => {
            "the norm of the modulus, or of the element under the root, is over the limit of 10^40"
                .into()
        }
        _ => return Err(Error::Pari("PARI could not certify the field's class group".into())),
    })
}

/// Whether a character is odd at every real place. One of mixed parity is refused.
pub fn is_odd(field: &Field, definition: &CharacterDefinition, stop: Stop) -> Result<bool> {
    Ok(ask("parity", (field, definition), 0.into(), stop)?.word::<u32>()? == 1)
}

pub fn character(
    field: &Field,
    definition: &CharacterDefinition,
    stop: Stop,
) -> Result<RayCharacter> {
    let (degree, mut answer) =
        (field.degree(), ask("describe", (field, definition), 0.into(), stop)?);
    let real = |answer: &mut Answer| Ok(answer.integer()?.to_f64() / FIXED_POINT);
    let integers = Integers {
        discriminant: answer.integer()?,
        table: answer.several(degree, |answer| answer.matrix(degree))?,
        embeddings: answer.several(degree, |answer| answer.several(degree, real))?,
    };
    let (is_abelian, order) = (answer.word::<u8>()? == 1, answer.word()?);
    let mut residues = Residues::new(answer.matrix(degree)?.hermite_basis())?;
    for (unit, exponent) in answer.list(|answer| Ok((answer.vector(degree)?, answer.word()?)))? {
        residues.extend(&integers, &unit, exponent, order);
    }
    let smoothing = Smoothing {
        norm: answer.word()?,
        residues: answer.vector(degree)?,
        exponent: answer.word()?,
    };
    let classes =
        answer.list(|answer| Ok((answer.matrix(degree)?.hermite_basis(), answer.word()?)))?;
    let cones = answer.list(|answer| {
        let (sign, generators) = (answer.word()?, answer.matrix(degree)?);
        let closed = answer.several(degree, |answer| Ok(answer.word::<i64>()? > 0))?;
        Ok(UnitCone { sign, generators, closed })
    })?;
    let domain = (!cones.is_empty()).then_some(Domain { cones, smoothing });
    let (field, definition) = (field.clone(), definition.clone());
    Ok(RayCharacter {
        field,
        definition,
        symbol: None,
        integers,
        is_abelian,
        order,
        residues,
        classes,
        domain,
    })
}

pub fn primes_above(psi: &RayCharacter, primes: &[u64], stop: Stop) -> Result<Vec<Vec<Prime>>> {
    if primes.is_empty() {
        return Ok(Vec::new());
    }
    let list = Argument::list(primes.iter().copied());
    let mut answer = ask("decompose", (&psi.field, &psi.definition), list, stop)?;
    let prime = |answer: &mut Answer| {
        let (residue_degree, exponent) = (answer.word()?, answer.word::<i64>()?.try_into().ok());
        Ok(Prime { residue_degree, exponent, antiuniformiser: answer.vector(psi.degree())? })
    };
    answer.several(primes.len(), |answer| answer.list(prime))
}

pub fn unit_generators(psi: &RayCharacter, modulus: u64, stop: Stop) -> Result<Vec<Vec<Integer>>> {
    let mut answer = ask("unit_generators", (&psi.field, &psi.definition), modulus.into(), stop)?;
    answer.list(|answer| answer.vector(psi.degree()))
}
