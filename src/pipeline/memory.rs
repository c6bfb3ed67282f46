//! How much memory a run may plan to use.

use std::fs;
use std::path::Path;

/// Assumed where the system does not say.
const FALLBACK: u64 = 4 << 30;

/// Three quarters of what the machine has free and the control group allows. The rest is a margin
/// for the error of the estimates.
pub fn usable_memory() -> u64 {
    available().into_iter().chain(group_limit()).min().unwrap_or(FALLBACK) / 4 * 3
}

fn available() -> Option<u64> {
    let table = fs::read_to_string("/proc/meminfo").ok()?;
    let line = table.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? << 10)
}

/// The least limit on this process's group and its ancestors, in cgroup v2 or v1.
fn group_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let limit = |line: &str| {
        let (root, group, file) = match line.split_once(":memory:") {
            Some((_, group)) => ("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"),
            None => ("/sys/fs/cgroup", line.strip_prefix("0::")?, "memory.max"),
        };
        let read = |group: &Path| fs::read_to_string(format!("{root}{}/{file}", group.display()));
        Path::new(group).ancestors().filter_map(|g| read(g).ok()?.trim().parse::<u64>().ok()).min()
    };
    groups.lines().filter_map(limit).min()
}
