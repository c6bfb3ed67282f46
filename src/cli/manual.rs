//! `hidadb completions` and `hidadb man`.

use std::io::Write;

use clap::{CommandFactory, Subcommand};
use clap_complete::Shell;

use super::{Cli, Command, Exit, Result};

const NOTES: &str = "Exit status: 0 done; 1 a target failed or a check found a difference; \
2 bad usage or manifest; 3 stopped by the time limit or a signal, with the finished work saved.

Environment: HIDADB_GP names PARI's gp, which elliptic curves and number fields of degree 3 and \
above need. HIDADB_KERNEL=avx2 or portable keeps the arithmetic to those instructions. COLUMNS \
overrides the width of the terminal. HIDADB_SUPERVISOR=none keeps a computation in one process, for \
a debugger.";

/// The end of `hidadb --help`. It repeats the first example of each command.
pub fn overview() -> String {
    let first = |command: &clap::Command| {
        Some(format!("{}\n", command.get_after_help()?.to_string().lines().nth(1)?))
    };
    let commands = Command::augment_subcommands(clap::Command::new("hidadb"));
    let examples: String = commands.get_subcommands().filter_map(first).collect();
    format!("Examples:\n{examples}\n{NOTES}")
}

/// Writes a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hidadb completions bash > hidadb.bash")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        // The generator panics where it cannot write.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "hidadb", &mut script);
        out.write_all(&script)?;
        Ok(Exit::Done)
    }
}

/// Writes the manual page, for all commands
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hidadb man > hidadb.1")]
pub struct Man {}

impl Man {
    pub fn execute(self, out: &mut dyn Write) -> Result<Exit> {
        let mut program = Cli::command().disable_help_subcommand(true);
        program.build();
        let page = clap_mangen::Man::new(program.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        writeln!(out, ".SH DESCRIPTION\n{}", overview().replace("\n", "\n.br\n"))?;
        let commands = program.get_subcommands();
        for command in commands.flat_map(|each| [each].into_iter().chain(each.get_subcommands())) {
            let (page, mut text) = (clap_mangen::Man::new(command.clone()), Vec::new());
            page.render_synopsis_section(&mut text)?;
            page.render_description_section(&mut text)?;
            page.render_options_section(&mut text)?;
            page.render_extra_section(&mut text)?;
            // Each command is one section of a single page.
            writeln!(out, ".SH \"{}\"", command.get_bin_name().unwrap_or_default().to_uppercase())?;
            for line in String::from_utf8_lossy(&text).lines() {
                writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
            }
        }
        Ok(Exit::Done)
    }
}
