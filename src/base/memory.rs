//! How much memory this process may use, and how much it holds.

use std::cell::Cell;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use sysinfo::{MemoryRefreshKind, System};

/// The share of the tightest limit that is the usual budget, in percent. The rest is for what no estimate counts.
pub const BUDGET_PERCENT: u64 = 80;
/// The stack of the thread that runs a program.
pub const STACK_BYTES: usize = 256 << 20;
/// The memory of a machine that does not say.
const ASSUMED: u64 = 8_000_000_000;

/// The limits on this process, in bytes.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The machine's memory, or a Slurm job's share of it. Going past it may only be slow, or be tolerated.
    granted: u64,
    /// The least amount past which the system ends the process or refuses it memory.
    pub enforced: u64,
}

impl Limits {
    /// The limits as they were when this was first called.
    pub fn of_process() -> Self {
        static LIMITS: OnceLock<Limits> = OnceLock::new();
        *LIMITS.get_or_init(|| Self::beside(Held::default()))
    }

    /// What the limits leave beside the memory that is `held`.
    pub fn beside(held: Held) -> Self {
        let Self { granted, enforced } = Self::on_pages();
        let enforced = enforced.saturating_sub(held.resident).min(address_space(held).unwrap_or(u64::MAX));
        Self { granted: granted.saturating_sub(held.resident), enforced }
    }

    /// The limits that count only the pages in use.
    fn on_pages() -> Self {
        static LIMITS: OnceLock<Limits> = OnceLock::new();
        *LIMITS.get_or_init(|| {
            let job = slurm_share(&|name| std::env::var(name).ok()?.trim().parse().ok());
            Self { granted: machine().min(job.unwrap_or(u64::MAX)), enforced: cgroup::limit().unwrap_or(u64::MAX) }
        })
    }

    /// The budget of a computation that names none.
    pub fn usual_budget(self) -> u64 {
        self.granted.min(self.enforced) / 100 * BUDGET_PERCENT
    }
}

/// Whether `ulimit` counts addresses that are only reserved, as those of a stack are.
pub fn are_addresses_limited() -> bool {
    address_space(Held::default()).is_some()
}

/// `count`, if addresses for so many items of `bytes` can be reserved on the chance that they are needed, and else 0.
pub fn spare_addresses(count: usize, bytes: usize) -> usize {
    let (bytes, is_granted) = (count.saturating_mul(bytes), |bytes| Vec::<u8>::new().try_reserve_exact(bytes).is_ok());
    if !are_addresses_limited() && (bytes < STACK_BYTES / 2 || is_granted(bytes)) { count } else { 0 }
}

/// The memory that a process holds, in bytes, by each of the ways in which the system counts it.
#[derive(Clone, Copy, Default)]
pub struct Held {
    pub resident: u64,
    /// What `ulimit -v` counts.
    addresses: u64,
    /// What `ulimit -d` counts.
    data: u64,
}

impl Held {
    /// That of this process at most a millisecond ago. A host asks at every call, which may be as quick as the asking.
    pub fn recent() -> Self {
        thread_local!(static LAST: Cell<Option<(Instant, Held)>> = const { Cell::new(None) });
        let last = LAST.get().filter(|(time, _)| time.elapsed() < Duration::from_millis(1));
        let (time, held) = last.unwrap_or_else(|| (Instant::now(), Self::now()));
        LAST.set(Some((time, held)));
        held
    }

    /// That of this process; 0 where the system does not say.
    #[cfg(target_os = "linux")]
    pub fn now() -> Self {
        use procfs_core::{FromRead, process::StatM};
        let page = rustix::param::page_size() as u64;
        StatM::from_file("/proc/self/statm").map_or_else(
            |_| Self::default(),
            |pages| Self { resident: pages.resident * page, addresses: pages.size * page, data: pages.data * page },
        )
    }

    #[cfg(not(target_os = "linux"))]
    pub fn now() -> Self {
        let (Ok(pid), mut system) = (sysinfo::get_current_pid(), System::new()) else { return Self::default() };
        let memory = sysinfo::ProcessRefreshKind::nothing().without_tasks().with_memory();
        system.refresh_processes_specifics(sysinfo::ProcessesToUpdate::Some(&[pid]), false, memory);
        let resident = system.process(pid).map_or(0, sysinfo::Process::memory);
        Self { resident, addresses: resident, data: resident }
    }
}

/// The memory that this process holds; 0 where the system does not say.
pub fn resident() -> u64 {
    Held::now().resident
}

fn machine() -> u64 {
    let mut system = System::new();
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    Some(system.total_memory()).filter(|&bytes| bytes > 0).unwrap_or(ASSUMED)
}

/// What Slurm's variables give a job on this node. Not every cluster puts that in a control group.
fn slurm_share(variable: &dyn Fn(&str) -> Option<u64>) -> Option<u64> {
    let cpus = variable("SLURM_CPUS_ON_NODE").unwrap_or(1);
    // Slurm sets one of the two. The other may be left from an enclosing allocation, and nothing tells which is which.
    let shares = [variable("SLURM_MEM_PER_NODE"), variable("SLURM_MEM_PER_CPU").map(|each| each.saturating_mul(cpus))];
    // Zero stands for the whole node.
    shares.into_iter().flatten().filter(|&mebibytes| mebibytes > 0).min().map(|least| least.saturating_mul(1 << 20))
}

/// What `ulimit -v` and `ulimit -d` leave for data beside what is `held`, once the threads have started.
fn address_space(held: Held) -> Option<u64> {
    /// The GNU allocator reserves this much for each thread. It is also ample for the program's code.
    const ARENA: u64 = 64 << 20;
    let for_data = |left: u64, arenas: u64| {
        // Under a low limit the threads get no arenas of their own, so some room is always left.
        let beside_stack = left.saturating_sub(STACK_BYTES as u64);
        beside_stack.saturating_sub(arenas * ARENA).max(beside_stack / 4)
    };
    // Beside the workers there are the program's thread, the one that waits for Ctrl-C, and the code.
    let threads = || rayon::current_num_threads() as u64 + 3;
    let [addresses, data] = left_by_ulimit(held);
    let limits = [addresses.map(|left| for_data(left, threads())), data.map(|left| for_data(left, 0))];
    limits.into_iter().flatten().min()
}

/// The most that the process can allocate now, if `ulimit` limits that. Unlike the pages in use, this counts the
/// unused end of each vector.
pub fn addresses_left() -> Option<u64> {
    are_addresses_limited().then(|| left_by_ulimit(Held::now()).into_iter().flatten().min())?
}

/// What `ulimit -v` and `ulimit -d` leave beside what is `held`. They also count addresses that are reserved and never
/// touched.
#[cfg(any(target_os = "linux", target_os = "freebsd", target_os = "macos"))]
fn left_by_ulimit(held: Held) -> [Option<u64>; 2] {
    use rustix::process::{Resource, getrlimit};
    [(Resource::As, held.addresses), (Resource::Data, held.data)]
        .map(|(resource, taken)| Some(getrlimit(resource).current?.saturating_sub(taken)))
}

#[cfg(not(any(target_os = "linux", target_os = "freebsd", target_os = "macos")))]
fn left_by_ulimit(_: Held) -> [Option<u64>; 2] {
    [None; 2]
}

#[cfg(not(target_os = "linux"))]
mod cgroup {
    pub fn limit() -> Option<u64> {
        None
    }
}

/// Control groups, by which containers, systemd and Slurm limit a process.
#[cfg(target_os = "linux")]
mod cgroup {
    use std::fs::read_to_string;
    use std::path::Path;

    use procfs_core::process::MountInfo;
    use procfs_core::{FromRead, ProcessCGroups};

    pub fn limit() -> Option<u64> {
        let [groups, mounts] = ["cgroup", "mountinfo"].map(|name| read_to_string(Path::new("/proc/self").join(name)));
        tightest(&groups.ok()?, &mounts.ok()?)
    }

    /// The least limit of the process's `groups` and of all that enclose them, in either version of the interface.
    pub(super) fn tightest(groups: &str, mounts: &str) -> Option<u64> {
        let (groups, mut limits) = (ProcessCGroups::from_read(groups.as_bytes()).ok()?.0, Vec::new());
        for mount in mounts.lines().filter(|line| line.contains(" - cgroup")).flat_map(MountInfo::from_line) {
            let (group, files): (_, &[&str]) = if mount.fs_type == "cgroup2" {
                // Past `memory.high` a process is not ended, but all but stopped.
                (groups.iter().find(|group| group.hierarchy == 0), &["memory.max", "memory.high"])
            } else if mount.super_options.contains_key("memory") {
                let controls_memory = |names: &[String]| names.iter().any(|name| name == "memory");
                (groups.iter().find(|group| controls_memory(&group.controllers)), &["memory.limit_in_bytes"])
            } else {
                continue;
            };
            // A container's mount shows only its own part of the hierarchy.
            let own = group.and_then(|group| Path::new(&group.pathname).strip_prefix(&mount.root).ok());
            for folder in own.unwrap_or(Path::new("")).ancestors().map(|part| mount.mount_point.join(part)) {
                limits.extend(files.iter().filter_map(|file| read_to_string(folder.join(file)).ok()));
            }
        }
        limits.iter().filter_map(|text| text.trim().parse().ok()).min()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slurm_gives_the_lesser_of_its_two_shares() {
        let share = |node, cpu| {
            let variables = [("SLURM_MEM_PER_NODE", node), ("SLURM_MEM_PER_CPU", cpu), ("SLURM_CPUS_ON_NODE", Some(4))];
            slurm_share(&|name| variables.iter().find(|variable| variable.0 == name)?.1).map(|bytes| bytes >> 20)
        };
        assert_eq!([share(None, None), share(Some(0), None)], [None; 2]);
        assert_eq!(
            [share(Some(64_000), Some(500)), share(Some(2000), Some(900)), share(Some(0), Some(500))],
            [Some(2000); 3]
        );
    }

    #[test]
    fn memory_that_is_touched_is_resident() {
        let touched = std::hint::black_box(vec![1u8; 50 << 20]);
        assert!((touched.len() as u64..machine()).contains(&resident()));
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_tightest_enclosing_group_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("two/job/memory.max", "3000\n"),
            ("two/job/step/memory.max", "max\n"),
            ("two/job/slow/memory.high", "2500\n"),
            ("two/other/memory.max", "10\n"),
            ("one/memory.limit_in_bytes", "9223372036854771712\n"),
            ("one/job/memory.limit_in_bytes", "2000\n"),
        ] {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).and_then(|()| std::fs::write(path, text)).unwrap();
        }
        let limit = |groups, within: &str| {
            let root = root.path().display();
            let two = format!("30 25 0:26 {within} {root}/two rw - cgroup2 cgroup2 rw");
            cgroup::tightest(groups, &format!("{two}\n31 25 0:27 {within} {root}/one rw - cgroup cgroup rw,memory\n"))
        };
        assert_eq!(limit("0::/job/step\n", "/"), Some(3000));
        assert_eq!(limit("0::/job/slow\n", "/"), Some(2500));
        assert_eq!(limit("4:memory:/job/step\n0::/\n", "/"), Some(2000));
        assert_eq!(limit("4:memory:/docker/abc/job\n3:cpu:/other\n", "/docker/abc"), Some(2000));
    }
}
