//! What goes to standard error while a program runs: notices, the log of `--verbose`, and a progress bar.
//!
//! The engine only records where it is. A thread of the monitor's own draws the bar, and whatever else writes to the
//! terminal takes the bar down first, under the same lock.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::arguments::Options;
use crate::base::context::Progress;
use crate::base::workers;

/// How long work goes on before its bar appears.
const DELAY: Duration = Duration::from_secs(1);
/// The time between two drawings.
const FRAME: Duration = Duration::from_millis(100);

/// Follows the work of the engine.
pub struct Monitor {
    start: Instant,
    verbose: bool,
    done: AtomicU64,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// When the running program began or last wrote to the terminal; nothing between programs.
    silent_since: Option<Instant>,
    task: String,
    phase: Option<Phase>,
    bar: Option<ProgressBar>,
}

#[derive(Clone, Copy)]
struct Phase {
    name: &'static str,
    steps: u64,
    start: Instant,
}

impl State {
    fn clear(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    fn draw(&mut self, done: u64) {
        let Some(silence) = self.silent_since.map(|since| since.elapsed()).filter(|&time| time >= DELAY) else {
            return;
        };
        let (name, steps) = self.phase.map_or(("working", 0), |phase| (phase.name, phase.steps));
        let measured = done < steps;
        let status = match self.phase {
            Some(phase) if measured && done > 0 => {
                let left = phase.start.elapsed().as_secs_f64() * (steps - done) as f64 / done as f64;
                format!("{name}, {:#} left", HumanDuration(Duration::from_secs_f64(left.clamp(1.0, 1e9))))
            }
            _ if steps == 0 && done > 0 => format!("{name}, step {done}, {:#}", HumanDuration(silence)),
            _ => format!("{name}, {:#}", HumanDuration(silence)),
        };
        let template = if measured { "{prefix} [{bar:20}] {percent:>2}% {wide_msg}" } else { "{prefix} {wide_msg}" };
        let style = ProgressStyle::with_template(template).expect("the templates are valid").progress_chars("=> ");
        let bar = self.bar.take().unwrap_or_else(|| ProgressBar::new(100)).with_style(style);
        let bar = bar.with_position((100.0 * done as f64 / steps.max(1) as f64) as u64).with_prefix(status);
        self.bar.insert(bar.with_message(self.task.replace(char::is_control, " "))).tick();
    }
}

impl Monitor {
    /// A monitor that draws a bar if standard error is a terminal, and the options allow it.
    pub fn new(options: &Options) -> Arc<Self> {
        let (done, state) = Default::default();
        let monitor = Arc::new(Self { start: Instant::now(), verbose: options.verbose, done, state });
        if !options.quiet && io::stderr().is_terminal() {
            let shared = Arc::clone(&monitor);
            // Without the thread there is no bar, and nothing else is lost.
            let _ = std::thread::Builder::new().spawn(move || {
                loop {
                    std::thread::sleep(FRAME);
                    shared.state().draw(shared.done.load(Ordering::Relaxed));
                }
            });
        }
        monitor
    }

    /// Runs a program that writes to standard output. The bar is gone when this returns.
    pub fn watch<T>(&self, program: impl FnOnce(&mut (dyn Write + Send)) -> T) -> T {
        *self.state() = State { silent_since: Some(Instant::now()), ..State::default() };
        self.done.store(0, Ordering::Relaxed);
        let output = Output { monitor: self, is_terminal: io::stdout().is_terminal() };
        let outcome = program(&mut io::BufWriter::with_capacity(1 << 16, output));
        let mut state = self.state();
        state.clear();
        state.silent_since = None;
        outcome
    }

    fn state(&self) -> MutexGuard<'_, State> {
        workers::lock(&self.state)
    }

    /// Writes a line of the log, if there is one.
    pub fn log(&self, text: impl std::fmt::Display) {
        if self.verbose {
            self.notice(&format!("[{:8.3} s] {text}", self.start.elapsed().as_secs_f64()));
        }
    }
}

impl Progress for Monitor {
    fn task(&self, name: &str) {
        self.log(name);
        let mut state = self.state();
        (state.task, state.phase) = (name.into(), None);
        self.done.store(0, Ordering::Relaxed);
    }

    fn phase(&self, name: &'static str, steps: u64) {
        let last = self.state().phase.replace(Phase { name, steps, start: Instant::now() });
        self.done.store(0, Ordering::Relaxed);
        if last.is_none_or(|last| last.name != name) {
            self.log(format_args!("  {name}"));
        }
    }

    fn advance(&self, steps: u64) {
        self.done.fetch_add(steps, Ordering::Relaxed);
    }

    fn notice(&self, text: &str) {
        let mut state = self.state();
        state.clear();
        super::report(format_args!("{text}\n"));
    }
}

/// Standard output, which takes the bar down before it writes.
struct Output<'a> {
    monitor: &'a Monitor,
    is_terminal: bool,
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut state = self.monitor.state();
        state.clear();
        let written = io::stdout().write(bytes);
        if self.is_terminal {
            state.silent_since = Some(Instant::now());
        }
        written
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
