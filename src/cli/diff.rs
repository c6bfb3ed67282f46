//! `hidadb diff`.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use super::progress::Meter;
use super::{Exit, Result};
use crate::store::{Comparison, Finding, Store};

/// Compares two databases to their common precision
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hidadb diff yesterday.sqlite output/hida.sqlite --no-loss")]
pub struct Diff {
    /// The first database, or the older
    a: PathBuf,

    /// The second database, or the newer
    b: PathBuf,

    /// Also fail where B lacks a result of A, or holds less of it
    #[arg(long)]
    no_loss: bool,

    /// Also list what B adds or improves
    #[arg(short, long)]
    verbose: bool,
}

impl Diff {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        let (first, second) = (Store::read(&self.a)?, Store::read(&self.b)?);
        let [mut same, mut improved, mut added, mut weakened, mut lost, mut different] = [0; 6];
        // The verdict must reach the exit status even where the output is cut short.
        let mut written = Ok(());
        let targets = [first.targets()?, second.targets()?].into_iter().flatten();
        let (total, mut begun, mut latest) = (targets.collect::<BTreeSet<_>>().len(), 0, None);
        let meter = Meter::start("Comparing", None);
        first.compare(&second, |Comparison { header, finding }| {
            if latest.as_ref() != Some(&header.target) {
                meter.set(begun as f64 / total as f64, &format!("{begun} of {total} targets done"));
                (begun, latest) = (begun + 1, Some(header.target.clone()));
            }
            let (tally, is_listed, text) = match &finding {
                Finding::Same => (&mut same, false, String::new()),
                Finding::Improved => (&mut improved, self.verbose, "agrees, and B has more".into()),
                Finding::Added => (&mut added, self.verbose, "only in B".into()),
                Finding::Weakened => (&mut weakened, true, "agrees, but B has less".into()),
                Finding::Lost => (&mut lost, true, "only in A".into()),
                Finding::Different(place) => (&mut different, true, format!("DIFFERS: {place}")),
            };
            *tally += 1;
            if is_listed && written.is_ok() {
                written =
                    meter.aside(|| writeln!(out, "{header}: {text}").and_then(|()| out.flush()));
            }
        })?;
        drop(meter);
        let summary = writeln!(
            out,
            "Results: {different} differ, {same} the same, {improved} with more in B, \
             {weakened} with less in B, {added} only in B, {lost} only in A."
        );
        if different > 0 || (self.no_loss && weakened + lost > 0) {
            return Ok(Exit::Failed);
        }
        written.and(summary)?;
        Ok(Exit::Done)
    }
}
