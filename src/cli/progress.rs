//! What goes to standard error while a program runs.

use std::time::Instant;

use crate::context::Progress;

/// Writes notices, and with `--verbose` a line for each task and phase.
pub struct Log {
    start: Instant,
    verbose: bool,
}

impl Log {
    pub fn new(verbose: bool) -> Self {
        Self { start: Instant::now(), verbose }
    }

    fn step(&self, indent: &str, name: &str) {
        if self.verbose {
            super::report(format_args!("[{:8.3} s] {indent}{name}\n", self.start.elapsed().as_secs_f64()));
        }
    }
}

impl Progress for Log {
    fn task(&self, name: &str) {
        self.step("", name);
    }

    fn phase(&self, name: &'static str, _: u64) {
        self.step("  ", name);
    }

    fn advance(&self, _: u64) {}

    fn notice(&self, text: &str) {
        super::report(format_args!("{text}\n"));
    }
}
