//! A field and a character, checked against each other.

use std::sync::OnceLock;

use num_integer::Integer as _;

use super::Psi;
use super::expression::Expression;
use super::field::{Field, FieldElement};
use super::form::{Form, fundamental_part, wide};
use super::ray::{self, CharacterDefinition, MAX_ORDER, RayCharacter};
use super::source::Source;
use crate::arith::Character;
use crate::flint::{Integer, Polynomial};
use crate::work::{Error, Result, Stop, invalid};

const MAX_FORM_COEFFICIENT: i64 = 1_000_000_000_000;
const MAX_FORM_DISCRIMINANT: i128 = 1_000_000_000_000;
const MAX_NORM_MODULUS: u64 = 1_000_000;
const MAX_GENERATORS: usize = 1000;

#[derive(Debug)]
enum Kind {
    Class(Form),
    /// The field's class group and units are found at the first use, and kept.
    Character {
        definition: CharacterDefinition,
        is_odd: bool,
        prepared: OnceLock<Box<RayCharacter>>,
    },
}

/// The L-function of a totally real field and a totally even or totally odd character.
///
/// ```
/// use hidadb::totally_real::{LFunction, Options, Psi};
/// let zeta = LFunction::new("x^2 - 5".parse()?, &Psi::Trivial)?;
/// assert_eq!(zeta.value(2, Options::default())?.rational().unwrap().to_string(), "1/30");
/// # Ok::<(), hidadb::Error>(())
/// ```
#[derive(Debug)]
pub struct LFunction {
    field: Field,
    psi: Psi,
    kind: Kind,
}

impl LFunction {
    /// Only [`Psi::Ray`] runs PARI's `gp` here. A field of degree 3 or more does so when it is used.
    pub fn new(field: Field, psi: &Psi) -> Result<Self> {
        let mut psi = psi.clone();
        // Each text is left in its canonical form, so that equal input compares equal.
        let element = |text: &mut String| -> Result<FieldElement> {
            let expression = Expression::parse(text)?;
            *text = expression.to_string();
            Ok(field.element(&expression))
        };
        let ideal = |texts: &mut Vec<String>| match texts.len() {
            1..=MAX_GENERATORS => texts.iter_mut().map(element).collect::<Result<Vec<_>>>(),
            _ => invalid(format!("an ideal needs from 1 to {MAX_GENERATORS} generators")),
        };
        let (definition, is_odd) = match &mut psi {
            Psi::Class(form) => {
                return Ok(Self { kind: Kind::Class(class(&field, *form)?), field, psi });
            }
            Psi::Trivial => (CharacterDefinition::Norm(Character::trivial(1)), false),
            Psi::Norm(modulus, index) => {
                let chi = dirichlet(*modulus, *index)?;
                (*modulus, *index) = (chi.modulus(), chi.conrey_index());
                (CharacterDefinition::Norm(chi.clone()), !chi.is_even())
            }
            Psi::Sqrt(text) => {
                let alpha = element(text)?;
                (
                    CharacterDefinition::Sqrt(alpha.clone()),
                    is_totally_negative(&field, &alpha, text)?,
                )
            }
            Psi::Ray { modulus, order, values } => {
                if !(1..=MAX_ORDER).contains(order) {
                    return invalid(format!(
                        "the order must be from 1 to the limit of {MAX_ORDER}"
                    ));
                }
                let value = |(at, exponent): &mut (Vec<String>, i64)| {
                    *exponent = exponent.rem_euclid(*order as i64);
                    Ok((ideal(at)?, *exponent as u64))
                };
                let values = values.iter_mut().map(value).collect::<Result<_>>()?;
                let definition =
                    CharacterDefinition::Values { modulus: ideal(modulus)?, order: *order, values };
                (definition.clone(), ray::is_odd(&field, &definition, &|| false)?)
            }
        };
        Ok(Self {
            field,
            psi,
            kind: Kind::Character { definition, is_odd, prepared: OnceLock::new() },
        })
    }

    /// The totally real field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The character, with its polynomials in canonical form.
    pub fn psi(&self) -> &Psi {
        &self.psi
    }

    /// Whether the weight has the character's parity. A ring class has both.
    pub fn has_weight(&self, weight: i64) -> bool {
        match self.kind {
            Kind::Class(_) => true,
            Kind::Character { is_odd, .. } => is_odd == weight.is_odd(),
        }
    }

    pub(super) fn source(&self, weight: i64, stop: Stop) -> Result<Source<'_>> {
        if !self.has_weight(weight) {
            let parity = if weight.is_odd() { "even" } else { "odd" };
            return invalid(format!(
                "wrong parity: the character is {parity}, but the weight {weight} is not"
            ));
        }
        match &self.kind {
            Kind::Class(form) => Ok(Source::Class(*form)),
            Kind::Character { definition, prepared, .. } => {
                if let Some(character) = prepared.get() {
                    return Ok(Source::Character(character));
                }
                let character = RayCharacter::new(&self.field, definition, stop)?;
                Ok(Source::Character(prepared.get_or_init(|| Box::new(character))))
            }
        }
    }

    /// Refuses what is past a limit, as far as that needs no outside program.
    pub(crate) fn check_size(&self) -> Result<()> {
        match &self.kind {
            Kind::Class(_) => Ok(()),
            Kind::Character { definition, .. } => RayCharacter::check_size(&self.field, definition),
        }
    }

    /// Guesses at the discriminant and the level.
    pub(super) fn rough_size(&self) -> (f64, f64) {
        let discriminant = self.field.monic.discriminant().to_f64();
        match &self.kind {
            Kind::Class(form) => (form.discriminant() as f64, 1.0),
            Kind::Character { definition: CharacterDefinition::Norm(chi), .. } => {
                (discriminant, chi.modulus() as f64)
            }
            Kind::Character { .. } => (discriminant, 10.0),
        }
    }
}

fn dirichlet(modulus: u64, index: u64) -> Result<Character> {
    if modulus > MAX_NORM_MODULUS {
        return invalid(format!("the modulus {modulus} is over the limit of {MAX_NORM_MODULUS}"));
    }
    let chi = Character::conrey(modulus, index)
        .ok_or_else(|| Error::Invalid(format!("there is no character {modulus}.{index}")))?;
    if chi.order() > MAX_ORDER {
        return invalid(format!(
            "the character's order {} is over the limit of {MAX_ORDER}",
            chi.order()
        ));
    }
    Ok(if chi.conductor() == modulus { chi } else { chi.primitive() })
}

fn is_totally_negative(field: &Field, alpha: &FieldElement, text: &str) -> Result<bool> {
    if alpha.numerator.coefficients().is_empty() {
        return invalid(format!(
            "{text} is zero in the field, so its square root has no character"
        ));
    }
    match (field.positive_places(alpha), field.degree()) {
        (0, _) => Ok(true),
        (positive, degree) if positive == degree => Ok(false),
        (positive, degree) => invalid(format!(
            "the character has mixed parity: {text} is positive at {positive} of the {degree} real \
             places, and must be so at all or none"
        )),
    }
}

fn class(field: &Field, coefficients: [i64; 3]) -> Result<Form> {
    let name = format!("the form {coefficients:?}");
    if field.degree() != 2 {
        return invalid(format!(
            "{name} belongs to another field: the field of {field} is not quadratic"
        ));
    }
    if coefficients.iter().any(|n| n.unsigned_abs() > MAX_FORM_COEFFICIENT as u64) {
        return invalid(format!(
            "a coefficient of the form is over the limit of {MAX_FORM_COEFFICIENT}"
        ));
    }
    let [a, b, c] = coefficients.map(i128::from);
    let (form, content) = (Form { a, b, c }, a.gcd(&b).gcd(&c));
    if content != 1 {
        return invalid(format!("{name} is not primitive: {content} divides all its coefficients"));
    }
    let discriminant = form.discriminant();
    if discriminant > MAX_FORM_DISCRIMINANT {
        return invalid(format!(
            "the discriminant {discriminant} of {name} is over the limit of {MAX_FORM_DISCRIMINANT}"
        ));
    }
    // Its product with that of the field is a square exactly when x² minus the product factors.
    let product = wide(discriminant) * field.monic.discriminant();
    let square = Polynomial::new(&[-product, Integer::ZERO, Integer::ONE]);
    if discriminant <= 0 || square.factor().len() == 1 {
        return invalid(format!(
            "{name} belongs to another field: its discriminant {discriminant} is not a square times that of {field}"
        ));
    }
    let conductor = fundamental_part(discriminant as u64).1;
    if a <= 0 || a.gcd(&conductor.into()) != 1 {
        let Form { a, b, c } = form.with_first_prime_to(&conductor.into());
        return invalid(format!(
            "{name} must start with a positive number prime to its conductor {conductor}, as the equivalent [{a}, {b}, {c}] does"
        ));
    }
    Ok(form)
}
