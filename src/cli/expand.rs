//! The command `crt expand`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf, absolute};
use std::time::Duration;

use indicatif::HumanDuration;

use super::arguments::{Expansion, Options};
use super::progress::Monitor;
use super::{Status, fail, read, report};
use crate::base::error::size;
use crate::base::{Context, EngineError};
use crate::expand::slices::Forecast;
use crate::expand::slurm::{Submission, Submitted};
use crate::expand::{DiskSpace, ExpandError, Job, Part, Work};
use crate::lang::Session;

pub fn execute(
    expansion: &Expansion,
    options: &Options,
    session: &mut Session,
    monitor: &Monitor,
    ctx: &Context,
) -> Result<(), Status> {
    let (source, disk) = (read(&expansion.file, session)?, DiskSpace::of(&expansion.out, expansion.part()));
    if expansion.slurm.is_some() && (expansion.file == Path::new("-") || !expansion.file.is_file()) {
        report("crt: --slurm needs the script in a file, which each job reads\n");
        return Err(Status::Fault);
    }
    session.set_args(expansion.args.iter().cloned());
    let sliceable = monitor.watch(|out| session.run_for_slicing(source, &disk, out)).map_err(fail)?;
    let run = || Run { expansion, options, monitor, ctx }.run(Job::new(sliceable, &expansion.out, ctx)?, &disk);
    let text = monitor.watch(|_| run()).map_err(|error| {
        let hint = if matches!(error, ExpandError::Engine(EngineError::Memory { .. })) {
            "; --max-memory sets it"
        } else {
            ""
        };
        report(format_args!("crt: {error}{hint}\n"));
        if ctx.check().is_err() { Status::Interrupted } else { Status::Fault }
    })?;
    match write!(io::stdout(), "{text}") {
        Err(fault) if fault.kind() != io::ErrorKind::BrokenPipe => {
            report(format_args!("crt: cannot write the output: {fault}\n"));
            Err(Status::Fault)
        }
        _ => Ok(()),
    }
}

struct Run<'a> {
    expansion: &'a Expansion,
    options: &'a Options,
    monitor: &'a Monitor,
    ctx: &'a Context,
}

/// What the whole job is expected to take, and the slices that are left of this part.
fn estimate(job: &Job, work: &Work, Forecast { terms, stored, bytes, seconds }: Forecast) -> String {
    let count = |count: f64| if count < 1e4 { format!("{}", count.ceil()) } else { format!("{count:.1e}") };
    let time = |seconds: f64| HumanDuration(Duration::from_secs_f64(seconds.min(1e15)));
    let (share, threads) = (work.share(), rayon::current_num_threads());
    format!(
        "estimate: {} terms, of which {} are stored (symmetry of order {}); {}; {} of one core\n\
         to do:    {} of {} slices; {}; {} of {threads} {}",
        count(terms),
        count(stored),
        job.symmetries(),
        size(bytes),
        time(seconds.max(1.0)),
        work.pending(),
        job.slices(),
        size(bytes * share),
        time((seconds * share / threads as f64).max(share.ceil())),
        if threads == 1 { "core" } else { "cores" },
    )
}

impl Run<'_> {
    /// Does what the options ask, and gives the text of the result.
    fn run(&self, job: Job, disk: &DiskSpace) -> Result<String, ExpandError> {
        let (Expansion { out, part, slurm, verify, dry_run, .. }, ctx) = (self.expansion, self.ctx);
        if *verify {
            return Ok(job.finish(ctx)?.to_string());
        }
        let work = job.work(self.expansion.part(), ctx)?;
        let forecast = job.forecast(ctx);
        let (estimate, bytes) = (estimate(&job, &work, forecast), forecast.bytes * work.share());
        if *dry_run {
            return Ok(estimate + "\n");
        }
        ctx.notice(&estimate);
        disk.ensure(bytes)?;
        job.start()?;
        if let Some(parts) = *slurm {
            let parts = parts.min(job.slices() as u32);
            let submission = self.submission(parts).map_err(|fault| ExpandError::Io {
                action: "find the full path of",
                path: out.clone(),
                fault,
            })?;
            let Submitted { parts: array, verify, logs } = submission.submit(out, ctx)?;
            return Ok(format!(
                "submitted job {array}, an array of {parts}, and job {verify}, which then checks the whole\nlogs: {}\n",
                logs.display()
            ));
        }
        job.compute(&work, &|line| self.monitor.log(line), ctx)?;
        Ok(match part.filter(|&part| part != Part::WHOLE) {
            Some(part) => format!("part {part}: {} computed, {} finished before\n", work.pending(), work.finished),
            None => job.finish(ctx)?.to_string(),
        })
    }

    /// This command as the cluster's nodes must run it.
    fn submission(&self, parts: u32) -> io::Result<Submission> {
        let (Expansion { file, out, args, launcher, .. }, options) = (self.expansion, self.options);
        let full = |path: &PathBuf| absolute(path).map(OsString::from);
        let mut command = launcher.clone().map_or_else(|| std::env::current_exe().map(|path| vec![path.into()]), Ok)?;
        command.extend(["expand".into(), full(file)?, "--out".into(), full(out)?]);
        command.extend(["--cache-size".into(), options.cache_size.to_string().into()]);
        command.extend(options.no_cache.then(|| "--no-cache".into()));
        command.extend(options.verbose.then(|| "--verbose".into()));
        if let Some(folder) = &options.cache_dir {
            command.extend(["--cache-dir".into(), full(folder)?]);
        }
        if let Some(set) = options.instructions {
            command.extend(["--instructions".into(), set.name().into()]);
        }
        let (threads, max_memory) = (options.threads, options.max_memory);
        Ok(Submission { parts, directory: std::env::current_dir()?, command, args: args.clone(), threads, max_memory })
    }
}
