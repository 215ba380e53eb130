//! The `crt` command: its arguments, its streams and its exit status.

mod arguments;
mod cache;
mod expand;
mod progress;
mod read;
mod repl;

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::base::Context;
use crate::base::error::size;
use crate::base::random::Seed;
use crate::lang::{Cause, Diagnostic, Session, Source};
use crate::modular::kernels::Kernel;
use arguments::{Arguments, Command, Expansion, Options, Script};
pub use arguments::{MAX_THREADS, USUAL_CACHE_SIZE, parse_size};
pub use cache::usual_cache_folder;
use progress::Monitor;

/// How the command ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success,
    Fault,
    Interrupted,
    /// What the program has given to `exit`.
    Chosen(u8),
}

impl Status {
    fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::Fault => 1,
            Self::Interrupted => 130,
            Self::Chosen(code) => code,
        }
    }
}

/// How long a program has to notice Ctrl-C, before it is ended where it stands.
const GRACE: Duration = Duration::from_millis(800);

/// Runs the command with the `words` after its name, and gives the exit status. `launcher` is the command line that
/// starts it on a cluster's nodes, unless that is the path of this executable.
pub fn main(launcher: Option<Vec<OsString>>, words: Vec<OsString>) -> u8 {
    let (Ok(status) | Err(status)) = execute(Arguments::read(words), launcher).map(|()| Status::Success);
    let _ = io::stdout().flush();
    status.code()
}

fn execute(arguments: Arguments, launcher: Option<Vec<OsString>>) -> Result<(), Status> {
    let Arguments { command, code, script, options } = arguments;
    let monitor = Monitor::new(&options);
    let ctx = context(&options, &monitor)?;
    let mut session = Session::new(ctx.clone());
    session.set_cache_folder(cache::in_use(&options));
    let interactive = command.is_none() && code.is_none() && script.file.is_none() && io::stdin().is_terminal();
    if !interactive {
        exit_on_interrupt(ctx.cancel_flag());
    }
    let run = |session: &mut Session, file: &Path| {
        let source = read(file, session)?;
        monitor.watch(|out| session.run_script(source, out)).map_err(fail)
    };
    let outcome = match (command, code, script) {
        (Some(Command::Cache { action }), ..) => cache::execute(action, &options),
        (Some(Command::Read { file }), ..) => read::execute(&file, &ctx),
        (Some(Command::Expand(expansion)), ..) => {
            expand::execute(&Expansion { launcher, ..expansion }, &options, &mut session, &monitor, &ctx)
        }
        (Some(Command::Check { files }), ..) => {
            let check = |file: &PathBuf| read(file, &mut session).and_then(|it| session.check(it).map_err(fail)).err();
            files.iter().filter_map(check).max().map_or(Ok(()), Err)
        }
        (None, Some(code), Script { file, args }) => {
            session.set_args(file.map(|first| first.to_string_lossy().into_owned()).into_iter().chain(args));
            monitor.watch(|out| session.run_and_print(Source::new("-e", &code), out)).map(drop).map_err(fail)
        }
        (Some(Command::Run { file, args }), ..) | (None, None, Script { file: Some(file), args }) => {
            session.set_args(args);
            run(&mut session, &file)
        }
        (None, None, _) if interactive => repl::run(&mut session, &monitor, &ctx, options.quiet),
        (None, None, _) => run(&mut session, Path::new("-")),
    };
    // The system frees large polynomials faster than dropping them would.
    std::mem::forget(session);
    outcome
}

/// The context that the options describe.
fn context(options: &Options, monitor: &Arc<Monitor>) -> Result<Context, Status> {
    crate::base::cores::start(options.threads.map(usize::from)).map_err(|fault| {
        let count = options.threads.map_or("its".into(), |threads| threads.to_string());
        report(format_args!("crt: cannot start {count} threads: {fault}\n"));
        Status::Fault
    })?;
    let seed = options.seed.map_or_else(Seed::from_system, Ok).map_err(|fault| {
        report(format_args!("crt: the system gives no random numbers ({fault}); --seed can stand in for them\n"));
        Status::Fault
    })?;
    let mut ctx = Context::seeded(seed);
    if let Some(bytes) = options.max_memory {
        ctx = ctx.with_budget(bytes);
    }
    if let Some(widest) = options.instructions {
        ctx = ctx.with_instructions(widest);
    }
    if !options.quiet {
        ctx = ctx.with_progress(monitor.clone());
    }
    let (instructions, budget) = (Kernel::detect(ctx.instructions()).instructions().name(), size(ctx.budget() as f64));
    if options.max_memory.is_some_and(|asked| asked > ctx.budget()) {
        ctx.notice(&format!("note: the system limits this process, so the memory budget is {budget}"));
    }
    monitor.log(format_args!("seed {seed}, {instructions} instructions, a memory budget of {budget}"));
    Ok(ctx)
}

/// Makes Ctrl-C set `flag`, and end the process soon after.
fn exit_on_interrupt(flag: Arc<AtomicBool>) {
    // This sets no handler if the signal is ignored, as it is in a shell script's background jobs. Whenever it sets
    // none, Ctrl-C acts in the system's way.
    let _ = ctrlc::try_set_handler(move || {
        flag.store(true, Ordering::Relaxed);
        std::thread::sleep(GRACE);
        std::process::exit(Status::Interrupted.code().into());
    });
}

/// The script in `file`, or on standard input, for `session` to run.
fn read(file: &Path, session: &mut Session) -> Result<Source, Status> {
    let source = if file == Path::new("-") {
        // On Linux this leads to the file that the input is redirected from.
        session.protect("/dev/stdin".into());
        Source::read("stdin", io::stdin())
    } else {
        Source::open(file)
    };
    source.map_err(|fault| {
        report(format_args!("crt: cannot read {}: {fault}\n", file.display()));
        Status::Fault
    })
}

/// Reports a diagnostic, and gives the status that goes with it.
fn fail(diagnostic: Diagnostic) -> Status {
    if let Some(code) = diagnostic.exit_status() {
        return Status::Chosen(code);
    }
    let status = match diagnostic.cause() {
        Cause::ClosedOutput => return Status::Success,
        Cause::Interrupted => Status::Interrupted,
        Cause::Fault => Status::Fault,
    };
    report(diagnostic.render(is_coloured(&io::stderr())));
    status
}

/// Whether what goes to `stream` may be in colour.
fn is_coloured(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Writes to standard error. If that fails there is nowhere left to say so.
fn report(text: impl Display) {
    let _ = write!(io::stderr(), "{text}");
}
