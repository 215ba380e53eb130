//! The `crt` command: its arguments, its streams and its exit status.

mod arguments;
mod progress;

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use clap::CommandFactory;

use crate::context::Context;
use crate::lang::{Cause, Diagnostic, Session, Source};
use arguments::{Arguments, Command, Options, Script};

/// How the command ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Fault = 1,
    WrongCall = 2,
    Interrupted = 130,
}

/// How long a program has to notice Ctrl-C, before it is ended where it stands.
const GRACE: Duration = Duration::from_millis(800);

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    let (Ok(status) | Err(status)) = execute(Arguments::read()).map(|()| Status::Success);
    ExitCode::from(status as u8)
}

fn execute(arguments: Arguments) -> Result<(), Status> {
    let Arguments { command, code, script, options } = arguments;
    let mut session = Session::new(context(&options)?);
    let out = &mut BufWriter::with_capacity(1 << 16, io::stdout());
    let outcome = match (command, code, script) {
        (Some(Command::Check { files }), ..) => {
            let failures =
                files.iter().filter_map(|file| read(file).and_then(|source| session.check(source).map_err(fail)).err());
            failures.max().map_or(Ok(()), Err)
        }
        (None, Some(code), Script { file, args }) => {
            session.set_args(file.map(|first| first.to_string_lossy().into_owned()).into_iter().chain(args));
            session.run_and_print(Source::new("-e", &code), out).map(drop).map_err(fail)
        }
        (None, None, Script { file: None, .. }) if io::stdin().is_terminal() => {
            report(Arguments::command().render_help());
            Err(Status::WrongCall)
        }
        (Some(Command::Run { file, args }), ..) | (None, None, Script { file: Some(file), args }) => {
            session.set_args(args);
            session.run(read(&file)?, out).map(drop).map_err(fail)
        }
        (None, None, _) => session.run(read(Path::new("-"))?, out).map(drop).map_err(fail),
    };
    // The system frees large polynomials faster than dropping them would.
    std::mem::forget(session);
    outcome
}

/// The context that the options describe, with Ctrl-C set to cancel it.
fn context(options: &Options) -> Result<Context, Status> {
    if let Some(threads) = options.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global().map_err(|fault| {
            report(format_args!("crt: cannot start {threads} threads: {fault}\n"));
            Status::Fault
        })?;
    }
    let seed = options.seed.unwrap_or_else(|| fastrand::u64(..));
    let mut ctx = Context::new(seed);
    if let Some(bytes) = options.max_memory {
        ctx = ctx.with_budget(bytes);
    }
    if !options.quiet {
        ctx = ctx.with_progress(Arc::new(progress::Log::new(options.verbose)));
    }
    ctx.task(|| format!("seed {seed}"));
    let flag = ctx.cancel_flag();
    // If the handler cannot be set, Ctrl-C still ends the process in the system's way.
    let _ = ctrlc::set_handler(move || {
        flag.store(true, Ordering::Relaxed);
        std::thread::sleep(GRACE);
        std::process::exit(Status::Interrupted as i32);
    });
    Ok(ctx)
}

fn read(file: &Path) -> Result<Source, Status> {
    let source = if file == Path::new("-") { Source::read("stdin", io::stdin()) } else { Source::open(file) };
    source.map_err(|fault| {
        report(format_args!("crt: cannot read {}: {fault}\n", file.display()));
        Status::Fault
    })
}

/// Reports a diagnostic, and gives the status that goes with it.
fn fail(diagnostic: Diagnostic) -> Status {
    let colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let status = match diagnostic.cause() {
        Cause::ClosedOutput => return Status::Success,
        Cause::Interrupted => Status::Interrupted,
        Cause::Fault => Status::Fault,
    };
    report(diagnostic.render(colour));
    status
}

/// Writes to standard error. If that fails there is nowhere left to say so.
fn report(text: impl Display) {
    let _ = write!(io::stderr(), "{text}");
}
