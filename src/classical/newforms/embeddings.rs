//! A newform's coefficients under the embeddings of its field into Q_p.
//!
//! Let g be the minimal polynomial of θ, and r a root in Z_p. The image of an element t is the
//! trace of t · g(θ) / (θ − r), divided by g′(r). The traces are exact integers, so the only digits
//! lost are those of that division, and r is found to that many more.

use crate::classical::Newform;
use crate::classical::hecke::tower::Tower;
use crate::classical::space::check_terms;
use crate::flint::{Integer, Polynomial};
use crate::padic::{Ring, lift_root, near, residual_roots, without_content};
use crate::work::{Result, Stop, failed, poll};

/// A newform with coefficients in Z_p, as least non-negative residues.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct EmbeddedNewform {
    /// Congruences that hold under this embedding and no other, such as `a_2 = 4 mod 5`. They do
    /// not depend on the precision or the number of terms. Empty for a rational form.
    pub description: String,
    /// a_0 = 0, a_1 = 1, a_2, ….
    pub coefficients: Vec<Integer>,
    /// The image of ζ, where χ(n) = ζ^u for the u that `space().orbit().character()` gives.
    pub zeta: Integer,
}

impl Newform {
    /// The form under each embedding of its coefficient field into Q_p, of which there may be
    /// none, with a_n for n below `terms`. Their order does not depend on `terms` or the precision.
    ///
    /// ```
    /// use hidadb::{classical::Newform, padic::Ring};
    /// let form = Newform::from_label("23.2.a.a", &|| false)?;
    /// let [first, _] = &form.embeddings(Ring::new(11, 2), 3, &|| false)?[..] else { panic!() };
    /// assert_eq!(first.description, "a_2 = 3 mod 11");
    /// assert_eq!(first.coefficients[2], 36.into()); // A root of x² + x − 1 modulo 121.
    /// # Ok::<(), hidadb::Error>(())
    /// ```
    pub fn embeddings(&self, ring: Ring, terms: usize, stop: Stop) -> Result<Vec<EmbeddedNewform>> {
        check_terms(terms)?;
        // The primes in θ name and order the embeddings, and stored results go by that order.
        if self.dimension() > 1 && !self.generator.is_simplest {
            return self.with_simplest_generator(stop)?.embeddings(ring, terms, stop);
        }
        let (tower, p) = (Tower::new(self.space(), stop)?, ring.p());
        let operator = &self.generator.operator;
        let minimal = tower.minimal_polynomial(&self.generator, &self.orbit)?;
        // Roots differ by digit `loss` + 1, and so does one of the elements that make up θ.
        let simple = integral_roots(&minimal, p, 1, stop)?;
        let Some(loss) = simple.iter().map(|root| root.loss).max() else { return Ok(Vec::new()) };
        let digits = ring.precision().max(loss + 1);
        let mut witnesses: Vec<_> = operator.terms.iter().map(|&(ell, _)| ell as usize).collect();
        let length = terms.max(witnesses[witnesses.len() - 1] + 1);
        witnesses.splice(0..0, (self.space().degree() > 1).then_some(0));

        let orbit = std::slice::from_ref(&self.orbit);
        let traces = tower.traces(&self.generator, orbit, length, self.dimension())?.remove(0);
        let embed = |root: &Root| embed(&traces, &minimal, root, p, digits, stop);
        let roots = integral_roots(&minimal, p, digits + loss, stop)?;
        let images: Vec<_> = roots.iter().map(embed).collect::<Result<_>>()?;

        let congruences = |image| congruences(image, &images, &witnesses, p, loss + 1);
        let mut named: Vec<_> = images.iter().map(|image| (congruences(image), image)).collect();
        named.sort();
        let modulus = ring.modulus();
        let form = |(congruences, image): (Vec<Congruence>, &Vec<Integer>)| {
            let texts: Vec<_> = congruences.iter().map(|each| each.text(p)).collect();
            let description = match (self.dimension(), &texts[..]) {
                (1, _) => String::new(),
                (_, []) => "the only embedding".to_owned(),
                _ => texts.join(", "),
            };
            let reduced = image[1..].iter().map(|a| a.modulo(&modulus));
            let coefficients = [Integer::ZERO].into_iter().chain(reduced).take(terms).collect();
            EmbeddedNewform { description, coefficients, zeta: image[0].modulo(&modulus) }
        };
        Ok(named.into_iter().map(form).collect())
    }
}

/// The element at `index`, which is ζ for 0 and otherwise a coefficient, modulo p^`digits`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Congruence {
    digits: u32,
    index: usize,
    residue: Integer,
}

impl Congruence {
    fn text(&self, p: u64) -> String {
        let name = if self.index == 0 { "zeta".to_owned() } else { format!("a_{}", self.index) };
        format!("{name} = {} mod {}", self.residue, Integer::power(p, self.digits))
    }
}

/// The congruences, by increasing modulus and then index, that each rule out another image.
fn congruences(
    image: &[Integer],
    all: &[Vec<Integer>],
    witnesses: &[usize],
    p: u64,
    most_digits: u32,
) -> Vec<Congruence> {
    let (mut rivals, mut found): (Vec<_>, _) = (all.iter().collect(), Vec::new());
    for (digits, &index) in (1..=most_digits).flat_map(|e| witnesses.iter().map(move |n| (e, n))) {
        let (modulus, before) = (Integer::power(p, digits), rivals.len());
        let residue = image[index].modulo(&modulus);
        rivals.retain(|rival| rival[index].modulo(&modulus) == residue);
        found.extend((rivals.len() < before).then_some(Congruence { digits, index, residue }));
    }
    found
}

/// The images modulo p^`digits` of the elements whose traces against the powers of θ are given.
fn embed(
    traces: &[Integer],
    minimal: &Polynomial,
    root: &Root,
    p: u64,
    digits: u32,
    stop: Stop,
) -> Result<Vec<Integer>> {
    let [modulus, lost, wider] =
        [digits, root.loss, digits + root.loss].map(|e| Integer::power(p, e));
    let mut cofactor = vec![Integer::ONE; minimal.degree()];
    for j in (1..minimal.degree()).rev() {
        cofactor[j - 1] = (&cofactor[j] * &root.value + minimal.coefficient(j)).modulo(&wider);
    }
    let divided =
        |n: Integer| n.exact_div(&lost).ok_or_else(|| failed("coefficients are integral"));
    let unit = divided(minimal.derivative().evaluate_mod(&root.value, &wider))?;
    let inverse = unit.inverse_mod(&modulus).ok_or_else(|| failed("the root is simple"))?;
    let image = |traces: &[Integer]| {
        poll(stop)?;
        let sum = traces.iter().zip(&cofactor).map(|(trace, c)| trace * c).sum();
        Ok((divided(sum)? * &inverse).modulo(&modulus))
    };
    traces.chunks(minimal.degree()).map(image).collect()
}

struct Root {
    value: Integer,
    /// The valuation of the derivative at the root.
    loss: u32,
}

/// The roots in Z_p of a primitive squarefree polynomial, each right to at least `digits` digits.
fn integral_roots(polynomial: &Polynomial, p: u64, digits: u32, stop: Stop) -> Result<Vec<Root>> {
    poll(stop)?;
    let mut roots = Vec::new();
    for (residue, is_simple) in residual_roots(polynomial, p) {
        if is_simple {
            roots.push(Root { value: lift_root(polynomial, residue, p, digits), loss: 0 });
            continue;
        }
        let (content, closer) =
            without_content(&near(polynomial, &residue, p), p).expect("it is not zero");
        for Root { value, loss } in integral_roots(&closer, p, digits, stop)? {
            roots.push(Root { value: value * &p.into() + &residue, loss: loss + content - 1 });
        }
    }
    Ok(roots)
}
