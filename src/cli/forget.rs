//! `hidadb forget`.

use std::collections::BTreeSet;

use super::options::Database;
use super::{Error, Exit, Result, count, say, writing};
use crate::lookup::labels;
use crate::store::{curve_links, hida, links};

/// Removes targets, with their results and their failures, so that a run computes them anew
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hidadb forget 5.19.2.a")]
pub struct Forget {
    /// Targets, as `plan` and `status` list them. An L-function's name stands for all its series
    #[arg(required = true, value_name = "LABEL")]
    labels: Vec<String>,
    #[command(flatten)]
    database: Database,
}

impl Forget {
    pub fn execute(self) -> Result<Exit> {
        let (store, mut targets) = (self.database.read()?, BTreeSet::new());
        let (known, typed) = (store.known_targets()?, labels::with_models(&self.labels, &store)?);
        // A writer waits for readers.
        drop(store);
        for label in &typed {
            let mut named: Vec<_> =
                known.iter().filter(|each| labels::names(label, each)).collect();
            // As in `show`, a label comes before a name that is spelt like it.
            let rival = labels::target_of(label).filter(|rival| known.contains(rival));
            named.retain(|&each| rival.as_ref().is_none_or(|rival| each == rival));
            if named.is_empty() {
                // No more may go than was named: a family goes only with its whole space.
                let why = match rival.as_ref().or(labels::holders(label, &known).pop()) {
                    Some(whole) => format!("{label} belongs to the target {}", whole.label),
                    None => format!("there is no target {label:?}"),
                };
                return Err(Error::Usage(format!("{why}; nothing was removed")));
            }
            targets.extend(named);
            // A space of families takes its links to newforms and curves with it.
            if let Some(Ok((space, _))) = rival.and_then(|id| hida::parse_label(&id.label)) {
                let own = [links::id(&space), curve_links::id(&space)];
                targets.extend(known.iter().filter(|each| own.contains(each)));
            }
        }
        let path = &self.database.path;
        let removed = writing::open(path, &false.into())?.forget(targets.iter().copied())?;
        writing::report_results_outside(path);
        say(format!(
            "Removed {} with {}.",
            count(targets.len(), "target"),
            count(removed, "result")
        ));
        Ok(Exit::Done)
    }
}
