//! The families in which classical newforms lie.
//!
//! Modulo (p, W), the cusp forms of a space are the direct sum of those of its families. Once the
//! q-expansions are long enough to show that, the ordinary stabilisations of a newform have unique
//! coordinates in them, and the newform lies in the families where those are not zero.

use crate::arith::divisors;
use crate::classical::{self, Newform};
use crate::hida::{Request, Space, compute};
use crate::padic::{Echelon, Matrix, Ring, class_count};
use crate::work::{Error, Observer, Result, Stop, ensure, failed};

/// A newform that lies in a family, both by their labels.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// Such as `11.1.2.a.b`.
    pub family: String,
    /// Such as `1.12.a.a`.
    pub newform: String,
}

impl Space {
    /// Whether the level, weight and character of `classical` let its newforms lie in this space.
    pub(crate) fn may_hold(&self, classical: &classical::Space) -> bool {
        let p = self.p();
        self.level().is_multiple_of(classical.tame_level(p))
            && classical.weight_classes(p).contains(&(self.weight_class() % class_count(p)))
            && classical.has_tame_character(p, self.orbit().character())
    }
}

/// The cusp forms of a space modulo (p, W), by family.
///
/// ```
/// use hidadb::{arith::CharacterOrbit, classical, hida};
/// let space = hida::Space::new(11, 12, CharacterOrbit::trivial(1))?;
/// let delta = classical::Newform::from_label("1.12.a.a", &|| false)?;
/// let links = hida::ResidualForms::new(&space, &|| false)?.links(&[delta], &|| false)?;
/// assert_eq!((&links[0].family[..], &links[0].newform[..]), ("11.1.2.a.b", "1.12.a.a"));
/// # Ok::<(), hidadb::Error>(())
/// ```
pub struct ResidualForms {
    space: Space,
    /// The rows a_1, a_2, … of all families' bases, in echelon form.
    span: Echelon,
    /// Takes coordinates in `span` to coordinates in those bases.
    to_families: Matrix,
    /// The family of each of the latter.
    owners: Vec<usize>,
}

impl ResidualForms {
    /// Computes the space to one digit, and to as many terms as tell its families apart.
    pub fn new(space: &Space, observer: &dyn Observer) -> Result<Self> {
        let (mut request, mut last) = (Request::new(space.clone(), 1), 30);
        // Far beyond the Sturm bound for Γ_1(Np), so that only a fault can reach it.
        let bound = 100 + (space.level() * space.p()).saturating_pow(2).saturating_mul(space.p());
        loop {
            request.q_terms = Some(last);
            let families = compute(&request, observer)?.families;
            let owned = families.iter().enumerate();
            let (owners, forms): (Vec<_>, Vec<_>) = owned
                .flat_map(|(at, family)| family.q_expansions.iter().map(move |form| (at, form)))
                .unzip();
            let entry = |form: usize, n: usize| forms[form][n].coefficients()[0].clone();
            let rows = Matrix::from_fn(Ring::new(space.p(), 1), forms.len(), last as usize, entry);
            let (span, _) = Echelon::eliminate(&rows);
            if span.rank() == forms.len() {
                let to_families = span.coordinates(&rows).inverse();
                let to_families = to_families.ok_or_else(|| failed("pivots are independent"))?;
                return Ok(Self { space: space.clone(), span, to_families, owners });
            }
            ensure(last < bound, "the families are independent modulo p")?;
            last = (2 * last).max(2 * forms.len() as u64);
        }
    }

    /// Those of `forms` that lie in the families, by newform and then family. They must all come
    /// from one classical space.
    pub fn links(&self, forms: &[Newform], stop: Stop) -> Result<Vec<Link>> {
        let (space, last) = (&self.space, self.terms());
        let Some(classical) = forms.first().map(Newform::space) else { return Ok(Vec::new()) };
        if forms.iter().any(|form| form.space().to_string() != classical.to_string()) {
            return Err(Error::Invalid("the newforms lie in different spaces".to_owned()));
        }
        if self.owners.is_empty() || !space.may_hold(classical) {
            return Ok(Vec::new());
        }
        let class = (space.p(), space.weight_class());
        let reductions = classical.ordinary_reductions(forms, class, last, stop)?;
        let mut links = Vec::new();
        for (form, rows) in forms.iter().zip(reductions) {
            let families = self.families_of(&rows, classical.tame_level(space.p()))?;
            links.extend(
                families.into_iter().map(|family| Link {
                    family: space.family_label(family),
                    newform: form.label(),
                }),
            );
        }
        Ok(links)
    }

    /// How many coefficients tell the families apart.
    pub(crate) fn terms(&self) -> usize {
        self.span.basis().cols()
    }

    /// The positions of the families that hold the stabilisations of some ordinary forms of a tame
    /// level. Each row has their a_1, a_2, … modulo p.
    pub(crate) fn families_of(&self, rows: &Matrix, level: u64) -> Result<Vec<usize>> {
        // Modulo p a form is its own p-stabilisation. Its f(q^t) span the other stabilisations.
        let padded = Matrix::zero(rows.ring(), rows.rows(), 1).beside(rows);
        let dilated = |t: u64| {
            let indices = 1..=self.terms() as u64;
            padded.select_cols(indices.map(|n| if n % t == 0 { n / t } else { 0 } as usize))
        };
        let ratios = divisors(self.space.level() / level);
        let copies = Matrix::stack(&ratios.into_iter().map(dilated).collect::<Vec<_>>());
        let coordinates = self.span.coordinates(&copies).mul(&self.to_families).transpose();
        ensure(self.span.reduce(copies).is_zero(), "an ordinary newform lies in a family")?;
        let used = self.owners.iter().enumerate().filter(|(at, _)| !coordinates.row(*at).is_zero());
        let mut families: Vec<_> = used.map(|(_, &family)| family).collect();
        families.dedup();
        Ok(families)
    }
}
