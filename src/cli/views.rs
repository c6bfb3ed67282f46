//! `hidadb views`.

use std::io::Write;

use super::{Error, Exit, Result};
use crate::export::View;
use crate::store::Store;

/// Defines the SQL views and their columns, in Markdown
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hidadb views l_series l_series_terms")]
pub struct Views {
    /// The views to define [default: all]
    #[arg(value_name = "VIEW")]
    names: Vec<String>,
}

impl Views {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        for view in choose(Store::temporary()?.views()?, &self.names)? {
            let key = view.key.join("`, `");
            writeln!(out, "## `{}`\n\n{} Key: `{key}`.\n", view.name, view.summary)?;
            writeln!(out, "| Column | Meaning |\n|---|---|")?;
            for (column, meaning) in &view.columns {
                writeln!(out, "| `{column}` | {} |", meaning.replace('|', "\\|"))?;
            }
            writeln!(out)?;
        }
        Ok(Exit::Done)
    }
}

/// The views with these names, or all where none is given.
pub fn choose(mut views: Vec<View>, names: &[String]) -> Result<Vec<View>> {
    let is_named = |view: &View, name: &str| view.name.eq_ignore_ascii_case(name.trim());
    if let Some(unknown) = names.iter().find(|name| !views.iter().any(|view| is_named(view, name)))
    {
        let known: Vec<_> = views.iter().map(|view| view.name.as_str()).collect();
        return Err(Error::Usage(format!(
            "there is no view {unknown:?} among {}",
            known.join(", ")
        )));
    }
    views.retain(|view| names.is_empty() || names.iter().any(|name| is_named(view, name)));
    Ok(views)
}
