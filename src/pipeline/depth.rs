//! How far `verify` goes.

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Depth {
    /// That no stored digit has changed since it was computed
    Digests,
    /// Also the identities that hold between results
    Identities,
    /// Also a weight that was not used, and everything computed again; as slow as the run
    Fresh,
}
