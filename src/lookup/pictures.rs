//! From a label, or from a whole database, to a picture.

use std::ops::RangeInclusive;

use super::{Error, Lookup, Result, hida};
use crate::arith::CharacterOrbit;
use crate::export::Document;
use crate::export::plot::{self, Figure, MOST_WEIGHTS, Relative, Valuations};
use crate::hida::{Family, Part, Space, Zeros};
use crate::padic::class_count;
use crate::pipeline::Target;
use crate::store::Store;
use crate::store::hida::{decode_family, parse_label};

/// The ranks of the stored spaces of trivial character that pass through `weight`.
pub fn ranks(store: &Store, part: Part, weight: i64) -> Result<Figure> {
    Ok(plot::ranks(part, weight, &some(store.ranks(weight, part)?, "space")?))
}

/// The distribution of λ, for one prime or for all.
pub fn lambda(store: &Store, p: Option<u32>) -> Result<Figure> {
    Ok(plot::lambda(p, &some(store.lambda_counts(p)?, "L-series")?))
}

fn some<T>(data: Vec<T>, noun: &str) -> Result<Vec<T>> {
    match data.is_empty() {
        true => Err(Error::Usage(format!("no such {noun} is stored, so there is nothing to draw"))),
        false => Ok(data),
    }
}

/// The value for [`plot::newton`] to draw. Without a name it is the only one, or the L-series `L`.
pub fn series_in<'a>(document: &'a Document, name: Option<&str>) -> Result<Valuations<'a>> {
    let mut all = Valuations::all_in(document);
    let chosen = match name {
        Some(name) => all.iter().position(|each| each.name.eq_ignore_ascii_case(name)),
        None => all.iter().position(|each| all.len() == 1 || each.name == "L"),
    };
    if let Some(at) = chosen {
        return Ok(all.swap_remove(at));
    }
    let names: Vec<_> = all.iter().map(|each| each.name).collect();
    Err(Error::Usage(format!(
        "a Newton polygon needs the name of a series in one variable, and {} has {}. An \
         L-series or a Hecke polynomial of a family becomes such a series with --weight, and a \
         curve has one at an ordinary or multiplicative prime --p",
        document.label(),
        if names.is_empty() { "none".into() } else { format!("these: {}", names.join(", ")) },
    )))
}

impl Lookup<'_> {
    /// The spectral halo of the disc that the label names.
    pub fn halo(&self) -> Result<Figure> {
        let (disc, family) = self.fredholm_family()?;
        Ok(plot::halo(&disc, &family))
    }

    /// The zeros of an L-series of the family that the label names.
    pub fn zeros(
        &self,
        branch: u64,
        twist: i64,
        weights: Option<RangeInclusive<i64>>,
    ) -> Result<Figure> {
        const LARGEST: i64 = 1_000_000_000;
        let refusal = |why: String| self.subject.refusal(why);
        if let Some((&first, &last)) = weights.as_ref().map(|all| (all.start(), all.end()))
            && !(-LARGEST <= first
                && first <= last
                && last <= LARGEST
                && last - first < MOST_WEIGHTS)
        {
            return Err(refusal(format!(
                "the weights {first}..{last} must rise, number at most {MOST_WEIGHTS}, and lie \
                 between -{LARGEST} and {LARGEST}"
            )));
        }
        let keys = format!("branches = [{branch}]\ntwists = [{twist}]\n");
        let (space, family, label) = self.cuspidal_family(&keys)?;
        let branch = branch % class_count(space.p());
        let series = family.series((branch, twist)).ok_or_else(|| {
            let stored = family.l_series.iter().map(|l| format!("({}, {})", l.branch, l.twist));
            let others = match stored.collect::<Vec<_>>().join(", ") {
                all if all.is_empty() => all,
                all => format!(". The stored pairs (branch, twist) are {all}"),
            };
            refusal(format!(
                "its L-series of branch {branch} and twist {twist} is not stored; add --compute to \
                 compute it{others}"
            ))
        })?;
        self.note_precision(&label, series.coordinates.iter().map(|each| each.precision()));
        let precision = self.subject.precision.unwrap_or(u32::MAX);
        let zeros = Zeros::new(&space, &family, series, precision).map_err(refusal)?;
        Ok(plot::zeros(&label, &zeros, weights))
    }

    /// The stored families that share the residual representation of the one that the label names.
    pub fn congruences(&self) -> Result<Figure> {
        let (space, family, label) = self.cuspidal_family("")?;
        let refusal = |why: &str| self.subject.refusal(why);
        let missing = || refusal("its Hecke algebra is not stored; add --compute to compute it");
        let residual = family.hecke_algebra.ok_or_else(missing)?.residual.ok_or_else(|| {
            refusal(
                "its residual representation has no name, since the proof takes too many primes",
            )
        })?;
        let mut relatives = self.store()?.relatives(&residual)?;
        if relatives.iter().all(|each| each.label != residual) {
            let level = residual.split('.').nth(1).and_then(|level| level.parse().ok());
            let level = level.ok_or_else(|| refusal("its column `residual` holds no label"))?;
            relatives.insert(0, Relative { label: residual, level, ranks: None });
        }
        let primitive = |space: &Space| CharacterOrbit::of(&space.orbit().character().primitive());
        let above = self.store()?.spaces_above(&space, relatives[0].level)?;
        let above = above.iter().filter_map(|label| Some(parse_label(label)?.ok()?.0));
        let unnamed: Vec<_> = above
            .filter(|other| relatives.iter().all(|each| each.level != other.level()))
            .filter(|other| primitive(other) == primitive(&space))
            .map(|other| other.level())
            .collect();
        Ok(plot::congruences(&label, space.p(), &relatives, &unnamed))
    }

    /// The family that the label names, with its label as stored. `--compute` adds `keys` to its
    /// block of the manifest.
    fn cuspidal_family(&self, keys: &str) -> Result<(Space, Family, String)> {
        let subject = self.subject;
        subject.takes_none_of(&["--p", "--weight", "--variable"])?;
        let parsed = parse_label(&subject.label.trim().to_lowercase()).transpose();
        let Some((space, Some(position))) = parsed.map_err(|why| subject.refusal(why))? else {
            return Err(subject.refusal("this is not a family, which has a label like 11.1.2.a.b"));
        };
        let manifest = hida::manifest(subject, &space, Some(position)) + keys;
        let results = decode_family(&self.records(&space.id(), manifest)?, &space, position)?;
        let family = hida::family_at(&space, &results, position)?.clone();
        if family.ranks.cuspidal == 0 {
            return Err(
                subject.refusal("this family has no cusp forms, so there is nothing to draw")
            );
        }
        let label = space.family_label(position);
        Ok((space, family, label))
    }
}
