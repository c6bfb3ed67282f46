//! What a block names that does not exist.

use super::Error;

const EXAMPLES: usize = 3;

#[derive(Debug, Default)]
pub struct Skips(Vec<Skip>);

#[derive(Debug)]
struct Skip {
    line: usize,
    reason: &'static str,
    count: usize,
    examples: Vec<String>,
}

impl Skips {
    /// `example` names what was skipped, as in `p = 6`.
    pub fn add(&mut self, line: usize, reason: &'static str, example: impl FnOnce() -> String) {
        self.add_many(line, reason, 1, example);
    }

    pub fn add_many(
        &mut self,
        line: usize,
        reason: &'static str,
        count: usize,
        example: impl FnOnce() -> String,
    ) {
        let position = self.0.iter().position(|skip| skip.reason == reason).unwrap_or_else(|| {
            self.0.push(Skip { line, reason, count: 0, examples: Vec::new() });
            self.0.len() - 1
        });
        let skip = &mut self.0[position];
        skip.count += count;
        if skip.examples.len() < EXAMPLES {
            skip.examples.push(example());
        }
    }

    pub fn sentences(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|skip| format!("line {}: skipped {}: {skip}", skip.line, skip.count))
    }

    /// The error for a block that has no target left.
    pub fn into_error(self, block_line: usize) -> Error {
        let reasons: Vec<_> = self.0.iter().map(Skip::to_string).collect();
        let line = if let [only] = self.0.as_slice() { only.line } else { block_line };
        Error::at(line, format!("{}, so the block has no target", reasons.join(", and ")))
    }
}

impl std::fmt::Display for Skip {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let more = if self.count > self.examples.len() { "; ..." } else { "" };
        write!(out, "{} ({}{more})", self.reason, self.examples.join("; "))
    }
}
