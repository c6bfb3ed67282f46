//! Newform orbits, with the LMFDB's labels.

use super::algebra::Generator;
use super::decomposition::Orbit;
use crate::arith::letters;
use crate::classical::hecke::tower::Tower;
use crate::classical::multimodular::recombination::check_result_size;
use crate::classical::space::check_terms;
use crate::classical::{Label, MAX_TERMS, Part, Space};
use crate::flint::Integer;
use crate::work::{Error, Result, Stop, ensure};

/// A Galois orbit of newforms.
///
/// ```
/// let form = hidadb::classical::Newform::from_label("37.2.a.a", &|| false)?;
/// assert_eq!(form.traces()[..5], [1, -2, -3, 2, -2].map(Into::into));
/// # Ok::<(), hidadb::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Newform {
    space: Space,
    position: usize,
    traces: Vec<Integer>,
    pub(in crate::classical) generator: Generator,
    pub(in crate::classical) orbit: Orbit,
}

impl Newform {
    /// The newform with an LMFDB label, with 30 traces.
    pub fn from_label(text: &str, stop: Stop) -> Result<Self> {
        let (label, position) = Label::of_newform(text)?;
        let missing = |why: String| Error::Invalid(format!("there is no newform {text}: {why}"));
        let space = label.space()?;
        if !space.has_right_parity() {
            return Err(missing("the character and the weight differ in parity".to_owned()));
        }
        let mut forms = space.newforms(30, stop)?;
        match &forms[..] {
            _ if position < forms.len() => Ok(forms.swap_remove(position)),
            [] => Err(missing(format!("{space} has no newforms"))),
            [.., last] => Err(missing(format!("the last one in {space} is {}", last.label()))),
        }
    }

    /// The LMFDB's label, such as `57.2.a.c`.
    pub fn label(&self) -> String {
        format!("{}.{}", self.space, letters(self.position))
    }

    /// The space in which it is new.
    pub fn space(&self) -> &Space {
        &self.space
    }

    /// The degree over Q of the coefficient field.
    pub fn dimension(&self) -> usize {
        self.orbit.dimension
    }

    /// The traces to Q of a_1, a_2, ….
    pub fn traces(&self) -> &[Integer] {
        &self.traces
    }

    /// The same orbit, by the simplest θ that serves.
    pub(super) fn with_simplest_generator(&self, stop: Stop) -> Result<Self> {
        Ok(self.space.newforms_from(0, 1, stop)?.swap_remove(self.position))
    }
}

impl Space {
    /// The newform orbits, each with `count` traces, in the LMFDB's order: by the traces of a_1,
    /// a_2, …, as far as it takes to break every tie.
    pub fn newforms(&self, count: usize, stop: Stop) -> Result<Vec<Newform>> {
        self.newforms_from(Generator::first_attempt(self, self.level()), count, stop)
    }

    fn newforms_from(&self, first_attempt: u64, count: usize, stop: Stop) -> Result<Vec<Newform>> {
        check_terms(count)?;
        if self.dimension(Part::New) == 0 {
            return Ok(Vec::new());
        }
        check_result_size(count + 1, self.coefficient_bits(count))?;
        let tower = Tower::new(self, stop)?;
        let top = tower.new_spaces.last().expect("there are newforms");
        let generator = Generator::find(&tower, top, first_attempt)?;
        let (orbits, mut last) = (tower.orbits(&generator)?, count.max(1));
        let sorted = loop {
            let traces = tower.traces(&generator, &orbits, last + 1, 1)?;
            let mut forms: Vec<_> = traces.into_iter().zip(&orbits).collect();
            forms.sort_by(|(a, _), (b, _)| a[1..].cmp(&b[1..]));
            if forms.is_sorted_by(|(a, _), (b, _)| a[1..] < b[1..]) {
                break forms;
            }
            ensure(last <= MAX_TERMS, "distinct orbits have distinct traces")?;
            last = 2 * last + 30;
        };
        let newform = |(position, (traces, orbit)): (usize, (Vec<Integer>, &Orbit))| Newform {
            space: self.clone(),
            position,
            traces: traces.into_iter().skip(1).take(count).collect(),
            generator: generator.clone(),
            orbit: orbit.clone(),
        };
        Ok(sorted.into_iter().enumerate().map(newform).collect())
    }
}
