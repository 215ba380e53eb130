//! What a computation needs from its caller: randomness, cancellation, a memory budget and somewhere to report
//! progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

use super::memory::{self, Held, Limits};
use super::random::{Generator, Generators, Seed};
use super::{EngineError, Result};

/// Requests under this size are compared with the budget alone, without asking the system what is in use.
const SMALL_REQUEST: f64 = 4e6;
/// The addresses that are kept for what is allocated without asking, as a share of the budget.
const SPARE_ADDRESSES: f64 = 0.05;

/// A listener for the progress of long computations. Calls come from any thread.
pub trait Progress: Send + Sync {
    /// Work moves on to `name`, such as a node of a tree.
    fn task(&self, name: &str);
    /// The task enters a phase of `steps` steps, or of unknown length if that is 0.
    fn phase(&self, name: &'static str, steps: u64);
    /// The phase has done `steps` more steps.
    fn advance(&self, steps: u64);
    /// There is something to tell the user that is not a result.
    fn notice(&self, text: &str);
}

/// The instruction sets that the vector kernels are written for, narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Instructions {
    Portable,
    Avx2,
    Avx512,
}

impl Instructions {
    /// The name that users know it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

/// The setting of a computation. Clones share the cancellation flag and the stream of random numbers.
#[derive(Clone)]
pub struct Context {
    generators: Arc<Generators>,
    cancelled: Arc<AtomicBool>,
    /// The time from which computations stop, as if they had been cancelled.
    deadline: Option<Instant>,
    stop: Option<Arc<Stop>>,
    budget: u64,
    /// How many computations run at once, each with such a budget.
    sharers: u64,
    /// The memory that counts as in use, if the system is not to be asked.
    held: Option<u64>,
    /// The memory of the program that crt is a guest in, which does not count as in use.
    host: Option<Arc<AtomicU64>>,
    instructions: Instructions,
    small_primes: Option<Arc<SmallPrimes>>,
    progress: Option<Arc<dyn Progress>>,
}

/// A flag that cancels one part of a computation.
pub(crate) struct Stop {
    is_set: AtomicBool,
    /// That of the part around it.
    outer: Option<Arc<Stop>>,
}

impl Stop {
    pub fn set(&self) {
        self.is_set.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_set(&self) -> bool {
        std::iter::successors(Some(self), |stop| stop.outer.as_deref()).any(|stop| stop.is_set.load(Ordering::Relaxed))
    }
}

/// A run of deliberately small primes, with which tests make unlucky choices happen.
struct SmallPrimes {
    bits: u32,
    left: AtomicU64,
}

impl Context {
    /// A context whose random choices follow from `seed`, with most of the memory that the process may use as its
    /// budget. The stated chances of error need [`Context::from_system`].
    pub fn new(seed: u64) -> Self {
        Self::seeded(seed.into())
    }

    /// As [`Context::new`], with a seed of 256 bits from the operating system.
    pub fn from_system() -> std::io::Result<Self> {
        Seed::from_system().map(Self::seeded)
    }

    /// A context for work that has no caller to lend one, such as `==` on values.
    pub(crate) fn detached() -> Self {
        Self::from_system().unwrap_or_else(|_| Self::new(0))
    }

    pub(crate) fn seeded(seed: Seed) -> Self {
        Self {
            generators: Arc::new(Generators::new(seed)),
            cancelled: Arc::default(),
            deadline: None,
            stop: None,
            sharers: 1,
            budget: Limits::of_process().usual_budget(),
            held: None,
            host: None,
            instructions: Instructions::Avx512,
            small_primes: None,
            progress: None,
        }
    }

    /// The same context with a memory budget of `bytes`, or of as many as the system lets the process have.
    pub fn with_budget(self, bytes: u64) -> Self {
        Self { budget: bytes.min(Limits::of_process().enforced), ..self }
    }

    /// The same context for a guest in another program: its budget is for what it adds to the memory that the process
    /// holds now. That budget is `bytes`, or else most of what the limits leave, and never more than the system allows.
    pub(crate) fn beside_host(self, bytes: Option<u64>) -> Self {
        let held = Held::recent();
        let left = Limits::beside(held);
        let budget = bytes.map_or(left.usual_budget(), |bytes| bytes.min(left.enforced));
        Self { budget, host: Some(Arc::new(held.resident.into())), ..self }
    }

    /// Runs the host's own `work`. The memory that it takes or frees is the host's.
    pub(crate) fn as_host<T>(&self, work: impl FnOnce() -> T) -> T {
        let Some(host) = &self.host else { return work() };
        let (own, result) = (self.in_use(), work());
        host.store(memory::resident().saturating_sub(own), Ordering::Relaxed);
        result
    }

    /// The memory that counts against the budget.
    fn in_use(&self) -> u64 {
        let host = self.host.as_ref().map_or(0, |host| host.load(Ordering::Relaxed));
        self.held.unwrap_or_else(|| memory::resident().saturating_sub(host))
    }

    /// The same context, in which the memory in use stays what it is now. It is for steps that each free all that they
    /// take, which the system would go on counting although the next step uses it again.
    pub(crate) fn with_memory_as_now(&self) -> Self {
        Self { held: Some(Self { held: None, ..self.clone() }.in_use()), ..self.clone() }
    }

    /// The same context, in which work is cancelled at `deadline`.
    pub(crate) fn until(&self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self.clone() }
    }

    /// The same context, with a flag that cancels the work in it and no other.
    pub(crate) fn stoppable(&self) -> (Self, Arc<Stop>) {
        let stop = Arc::new(Stop { is_set: AtomicBool::new(false), outer: self.stop.clone() });
        (Self { stop: Some(stop.clone()), ..self.clone() }, stop)
    }

    /// The context of one of `count` computations that run at once. Each answers for its share of the memory in use.
    pub(crate) fn with_budget_shared_by(&self, count: usize) -> Self {
        Self { budget: self.budget / count as u64, sharers: self.sharers * count as u64, ..self.clone() }
    }

    /// The same context, using no instruction set wider than `widest`.
    pub fn with_instructions(self, widest: Instructions) -> Self {
        Self { instructions: widest, ..self }
    }

    /// The widest instruction set that may be used, if the processor has it.
    pub fn instructions(&self) -> Instructions {
        self.instructions
    }

    /// The same context, in which the next `count` working primes have only `bits` bits.
    #[cfg(test)]
    pub(crate) fn with_small_primes(self, bits: u32, count: u64) -> Self {
        Self { small_primes: Some(Arc::new(SmallPrimes { bits, left: count.into() })), ..self }
    }

    /// The size of the next working prime, if it is to be smaller than usual.
    pub(crate) fn next_prime_bits(&self) -> Option<u32> {
        let small = self.small_primes.as_ref()?;
        small
            .left
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1))
            .ok()
            .map(|_| small.bits)
    }

    /// The same context, reporting to `progress`.
    pub fn with_progress(self, progress: Arc<dyn Progress>) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// The same context, reporting to nobody. It is for the small steps of a phase, and for work on the side.
    pub(crate) fn silent(&self) -> Self {
        Self { progress: None, ..self.clone() }
    }

    /// A generator that is independent of every other one drawn from this context.
    pub(crate) fn generator(&self) -> Generator {
        self.generators.next()
    }

    /// A quick generator of 64 bits, seeded from this context. No chance of error may rest on it.
    pub(crate) fn rng(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(rand::RngExt::random(&mut self.generator()))
    }

    /// The flag that stops computations while it is set.
    pub fn cancel_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.cancelled)
    }

    /// Fails if the user has asked to stop. Long loops call this many times a second.
    #[inline]
    pub fn check(&self) -> Result<()> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let is_stopped = self.stop.as_ref().is_some_and(|stop| stop.is_set());
        if is_late || is_stopped || self.cancelled.load(Ordering::Relaxed) {
            Err(EngineError::Cancelled)
        } else {
            Ok(())
        }
    }

    /// The memory budget in bytes.
    pub fn budget(&self) -> u64 {
        self.budget
    }

    /// The bytes of the budget that the process does not hold.
    pub(crate) fn free_memory(&self) -> f64 {
        self.budget.saturating_sub(self.in_use() / self.sharers) as f64
    }

    /// Fails unless `bytes` more fit in the budget beside what the process holds now.
    pub(crate) fn ensure_memory(&self, bytes: f64, what: impl FnOnce() -> String) -> Result<()> {
        self.ensure_growth(bytes, 0.0, what)
    }

    /// The same, where the bytes go into vectors that have `filled` so many. Those may double meanwhile, which takes no
    /// memory until it is used, but which `ulimit` counts at once.
    pub(crate) fn ensure_growth(&self, bytes: f64, filled: f64, what: impl FnOnce() -> String) -> Result<()> {
        let mut needed = bytes;
        if bytes >= SMALL_REQUEST {
            needed += (self.in_use() / self.sharers) as f64;
            if let Some(left) = memory::addresses_left().filter(|_| self.held.is_none()) {
                let shortfall = bytes + filled + SPARE_ADDRESSES * self.budget as f64 - left as f64;
                needed = needed.max(self.budget as f64 + shortfall);
            }
        }
        if needed <= self.budget as f64 {
            return Ok(());
        }
        Err(EngineError::Memory { what: what(), needed: needed as u128, budget: self.budget })
    }

    /// Tells the user something that is not a result.
    pub(crate) fn notice(&self, text: &str) {
        if let Some(progress) = &self.progress {
            progress.notice(text);
        }
    }

    /// Reports the start of a task.
    pub(crate) fn task(&self, name: impl FnOnce() -> String) {
        if let Some(progress) = &self.progress {
            progress.task(&name());
        }
    }

    /// Reports the start of a phase of `steps` steps.
    pub(crate) fn phase(&self, name: &'static str, steps: u64) {
        if let Some(progress) = &self.progress {
            progress.phase(name, steps);
        }
    }

    /// Reports `steps` steps done, and fails if the user has asked to stop.
    pub(crate) fn advance(&self, steps: u64) -> Result<()> {
        if let Some(progress) = &self.progress {
            progress.advance(steps);
        }
        self.check()
    }
}
