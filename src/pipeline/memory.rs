//! How much memory a run may plan to use.

use std::fs;
use std::path::Path;

use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};

/// Assumed where the system does not say.
const FALLBACK: u64 = 4 << 30;

/// The memory to plan for: what was `asked`, or else three quarters of what is free, which leaves a
/// margin for the error of the estimates. It is never more than the process's limits allow.
pub fn usable_memory(asked: Option<u64>) -> u64 {
    let limit = [group_limit(), room(Resource::RLIMIT_AS), room(Resource::RLIMIT_DATA)];
    let limit = limit.into_iter().flatten().min().unwrap_or(u64::MAX);
    let free = || kilobytes("/proc/meminfo", "MemAvailable").unwrap_or(FALLBACK);
    asked.map_or_else(|| free().min(limit) / 4 * 3, |asked| asked.min(limit))
}

/// One line of a table of the kernel's, in bytes.
fn kilobytes(table: &str, name: &str) -> Option<u64> {
    let table = fs::read_to_string(table).ok()?;
    let line = table.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':'))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? << 10)
}

/// What a limit of `ulimit` leaves. Addresses that the allocator has only reserved are not lost.
fn room(resource: Resource) -> Option<u64> {
    let limit = getrlimit(resource).ok().filter(|&(soft, _)| soft != RLIM_INFINITY)?.0;
    Some(limit.saturating_sub(kilobytes("/proc/self/status", "VmRSS").unwrap_or(0)))
}

/// The least limit on this process's group and its ancestors, in cgroup v2 or v1. Past
/// `memory.high` a process is not killed, but slowed to a halt.
fn group_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    least_group_limit(&groups, Path::new("/sys/fs/cgroup"))
}

fn least_group_limit(groups: &str, mount: &Path) -> Option<u64> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, files) = match controllers.split(',').any(|name| name == "memory") {
            true => (mount.join(controllers), ["memory.limit_in_bytes"].as_slice()),
            false if controllers.is_empty() => (mount.into(), &["memory.max", "memory.high"][..]),
            false => return None,
        };
        let folders = Path::new(group.trim_start_matches('/')).ancestors().map(|g| root.join(g));
        let paths = folders.flat_map(|folder| files.iter().map(move |file| folder.join(file)));
        paths.filter_map(|path| fs::read_to_string(path).ok()?.trim().parse::<u64>().ok()).min()
    };
    groups.lines().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_limit_of_a_group_and_its_ancestors_counts() {
        let mount = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("job/step/memory.max", "max\n"),
            ("job/step/memory.high", "700\n"),
            ("job/memory.max", "900\n"),
            ("cpu,memory/job/memory.limit_in_bytes", "500\n"),
        ] {
            let path = mount.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, limit).unwrap();
        }
        let least = |groups| least_group_limit(groups, mount.path());
        assert_eq!(least("0::/job/step\n"), Some(700));
        assert_eq!(least("0::/job/other\n"), Some(900));
        assert_eq!(least("3:pids:/job\n2:cpu,memory:/job/step\n"), Some(500));
        assert_eq!(least("0::/\n"), None);
    }
}
