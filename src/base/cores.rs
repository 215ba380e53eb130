//! Giving each worker a core of its own to wake on.
//!
//! Linux can wake two workers on one core while another is idle, above all in a virtual machine, and take tens of
//! milliseconds to part them. So where there is a worker for every core, each is bound to one. It is set free for the
//! length of a task that may be long, so that it can give way to other processes.

use std::cell::Cell;
use std::sync::OnceLock;

/// The cores that the process may use, if its workers are bound to them.
static CORES: OnceLock<Vec<usize>> = OnceLock::new();

thread_local! {
    /// The core that this thread is bound to now.
    static HOME: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Starts the workers of the process: so many `threads`, or else one for each core.
#[cfg(feature = "cli")]
pub fn start(threads: Option<usize>) -> Result<(), rayon::ThreadPoolBuildError> {
    let bind = |index: usize| {
        let cores = CORES.get_or_init(system::allowed);
        if cores.len() > 1 && cores.len() == rayon::current_num_threads() {
            HOME.set(Some(cores[index]));
            system::confine(&cores[index..=index]);
        }
    };
    rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).start_handler(bind).build_global()
}

/// Runs `work` on whichever cores the system chooses.
pub fn unbound(work: &dyn Fn()) {
    let Some((home, cores)) = HOME.take().zip(CORES.get()) else { return work() };
    system::confine(cores);
    work();
    system::confine(&[home]);
    HOME.set(Some(home));
}

#[cfg(target_os = "linux")]
mod system {
    use rustix::thread::{CpuSet, sched_setaffinity};

    #[cfg(feature = "cli")]
    pub fn allowed() -> Vec<usize> {
        let listed = |set: CpuSet| (0..CpuSet::MAX_CPU).filter(|&core| set.is_set(core)).collect();
        rustix::thread::sched_getaffinity(None).map_or(Vec::new(), listed)
    }

    pub fn confine(cores: &[usize]) {
        let mut set = CpuSet::new();
        cores.iter().for_each(|&core| set.set(core));
        // A refusal only costs time.
        _ = sched_setaffinity(None, &set);
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    #[cfg(feature = "cli")]
    pub fn allowed() -> Vec<usize> {
        Vec::new()
    }

    pub fn confine(_: &[usize]) {}
}
