//! The interactive loop. An input that fails or is interrupted changes nothing, and the loop goes on.

mod command;
mod editor;
mod paths;
mod tokens;
mod transcript;

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustyline::error::ReadlineError;

use super::progress::Monitor;
use super::{Status, fail, report};
use crate::base::Context;
use crate::lang::{Cause, Diagnostic, Ending, Session, Source, Value};
use editor::Editor;
use transcript::Transcript;

/// How long a computation must have ignored Ctrl-C before another one ends the process.
const PATIENCE: Duration = Duration::from_secs(5);

struct Repl<'a> {
    session: &'a mut Session,
    monitor: &'a Monitor,
    ctx: &'a Context,
    transcript: Transcript,
    /// The variable that the last statement set, which a line that starts with `cres`, `res` or `keep` updates.
    subject: Option<String>,
}

/// Why an input did not succeed.
enum Stop {
    Quit,
    Mistake(String),
    Failed(Diagnostic),
}

/// Reads and runs inputs until the user leaves. `ctx` is the session's context.
pub fn run(session: &mut Session, monitor: &Monitor, ctx: &Context, quiet: bool) -> Result<(), Status> {
    let cancel = ctx.cancel_flag();
    let broken = |fault| {
        report(format_args!("crt: cannot read from the terminal: {fault}\n"));
        Status::Fault
    };
    let is_ignored = is_interrupt_ignored();
    let mut editor = Editor::new().map_err(broken)?;
    // This comes second, since the editor sets a handler of its own, which stops no computation.
    if !is_ignored {
        cancel_on_interrupt(Arc::clone(&cancel));
    }
    if !quiet {
        report(concat!("crt ", env!("CARGO_PKG_VERSION"), ". Type :help for help, and :quit or Ctrl-D to leave.\n"));
    }
    let mut repl = Repl { session, monitor, ctx, transcript: Transcript::default(), subject: None };
    loop {
        let input = match editor.read(repl.session.variables().map(|(name, _)| name.to_owned()).collect()) {
            Ok(input) => input,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(fault)) if fault.kind() == io::ErrorKind::InvalidData => {
                report("\nerror: that input is not UTF-8 text\n");
                continue;
            }
            Err(fault) => return Err(broken(fault)),
        };
        cancel.store(false, Ordering::Relaxed);
        let input = input.trim();
        match if input.starts_with(':') { command::run(&mut repl, input) } else { repl.evaluate(input) } {
            Ok(()) => {}
            Err(Stop::Quit) => return Ok(()),
            Err(Stop::Mistake(message)) => report(format_args!("error: {message}\n")),
            Err(Stop::Failed(diagnostic)) if diagnostic.exit_status().is_some() => return Err(fail(diagnostic)),
            Err(Stop::Failed(diagnostic)) => match diagnostic.cause() {
                Cause::ClosedOutput => return Ok(()),
                Cause::Interrupted => report("\ninterrupted\n"),
                Cause::Fault => drop(fail(diagnostic)),
            },
        }
        cancel.store(false, Ordering::Relaxed);
    }
}

/// Whether the process was started with SIGINT ignored. Only Linux tells that without a change of handler.
fn is_interrupt_ignored() -> bool {
    const SIGINT_BIT: u64 = 1 << 1;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask & SIGINT_BIT != 0)
}

fn cancel_on_interrupt(cancel: Arc<AtomicBool>) {
    let mut since = Instant::now();
    // If the handler cannot be set, Ctrl-C acts in the system's way.
    let _ = ctrlc::set_handler(move || {
        if !cancel.swap(true, Ordering::Relaxed) {
            since = Instant::now();
        } else if since.elapsed() > PATIENCE {
            std::process::exit(Status::Interrupted.code().into());
        }
    });
}

impl Repl<'_> {
    /// Runs a typed input and echoes its value.
    fn evaluate(&mut self, input: &str) -> Result<(), Stop> {
        let text = match (tokens::code(input).next().map(|token| token.text), &self.subject) {
            (None, _) => return Ok(()),
            (Some("cres" | "res" | "keep"), Some(name)) => format!("{name} = {name} {input}"),
            (Some("cres" | "res" | "keep"), None) => format!("ans {input}"),
            _ => command::asked_help(input).unwrap_or_else(|| input.to_owned()),
        };
        let source = Source::new("input", &text);
        let outcome = self.monitor.watch(|out| self.session.run_and_echo(source.clone(), out));
        let (value, ending) = outcome.map_err(Stop::Failed)?;
        let (answer, subject) = match (ending, value) {
            (Ending::Assignment(name), _) => (None, Some(name)),
            (Ending::Other, _) | (_, Value::Nothing) => (None, None),
            (Ending::Expression(start), value) => {
                self.session.define("ans", value);
                (Some(start), None)
            }
        };
        self.subject = subject;
        self.transcript.push(source.text().to_owned(), answer);
        Ok(())
    }

    /// Runs a program without an echo.
    fn run(&mut self, source: Source) -> Result<(), Stop> {
        self.monitor.watch(|out| self.session.run_script(source, out)).map_err(Stop::Failed)
    }
}

/// Writes to standard output. If that is closed, there is no use in going on.
fn show(text: &str) -> Result<(), Stop> {
    io::stdout().write_all(text.as_bytes()).map_err(|_| Stop::Quit)
}
