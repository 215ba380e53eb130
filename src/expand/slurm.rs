//! A job on a Slurm cluster: an array with a task for each part, and a job that checks the whole once all succeed.
//!
//! The user's text appears in the scripts only as quoted words of the shell, each on one line, and never in a directive.
//! The path of a log is an argument of `sbatch`, escaped for Slurm's patterns of file names, or else the script opens it.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::slurm_job::JobId;
use super::{ExpandError, Result};
use crate::base::memory::BUDGET_PERCENT;
use crate::base::{Context, atomic};

/// The folder of the scripts and their logs, within the job's.
const FOLDER: &str = "slurm";
/// How often a part that fails goes back into the queue.
const RETRIES: u32 = 2;
/// What an enclosing allocation says of itself. A job would inherit each of these that Slurm does not set anew for it.
const INHERITED: [&str; 4] = ["SLURM_MEM_PER_NODE", "SLURM_MEM_PER_CPU", "SLURM_MEM_PER_GPU", "SLURM_CPUS_ON_NODE"];

/// What the jobs are to run.
pub struct Submission {
    pub parts: u32,
    /// The folder in which the script finds its files.
    pub directory: PathBuf,
    /// The program and its options. Those for the part, the threads and the memory are added.
    pub command: Vec<OsString>,
    /// The script's own arguments.
    pub args: Vec<String>,
    pub threads: Option<u16>,
    pub max_memory: Option<u64>,
}

/// The two jobs.
pub struct Submitted {
    pub parts: JobId,
    pub verify: JobId,
    /// The folder of their logs.
    pub logs: PathBuf,
}

/// The name of a job's log, as a pattern of Slurm's and as a word of the shell.
struct LogName {
    pattern: &'static str,
    word: &'static str,
}

const PART_LOG: LogName =
    LogName { pattern: "part-%A-%a.log", word: "part-${SLURM_ARRAY_JOB_ID}-$SLURM_ARRAY_TASK_ID.log" };
const VERIFY_LOG: LogName = LogName { pattern: "verify-%j.log", word: "verify-$SLURM_JOB_ID.log" };

/// The full path of the folder of the logs.
struct Logs(PathBuf);

impl Logs {
    /// The path as a pattern of Slurm's. No spelling of a backslash works in all of its versions.
    fn pattern(&self) -> Option<String> {
        self.0.to_str().filter(|text| !text.contains('\\')).map(|text| text.replace('%', "%%"))
    }

    /// The option that says where Slurm is to write a job's log.
    fn option(&self, name: &LogName) -> String {
        self.pattern().map_or("--output=/dev/null".into(), |folder| format!("--output={folder}/{}", name.pattern))
    }

    /// The line by which a script opens its own log, where Slurm cannot.
    fn redirection(&self, name: &LogName) -> Vec<u8> {
        let line =
            || [b"exec >>", &quoted(self.0.as_os_str())[..], format!("/\"{}\" 2>&1\n", name.word).as_bytes()].concat();
        if self.pattern().is_none() { line() } else { Vec::new() }
    }
}

/// `text` as one word of the shell, on one line. The script defines `$nl`.
fn quoted(text: &OsStr) -> Vec<u8> {
    let mut word = vec![b'\''];
    for &byte in text.as_encoded_bytes() {
        match byte {
            b'\'' => word.extend(br"'\''"),
            b'\n' => word.extend(br#"'"$nl"'"#),
            _ => word.push(byte),
        }
    }
    word.push(b'\'');
    word
}

impl Submission {
    /// A script with more `directives`, which runs `before`, the command with a `task`, and then `after`.
    fn script(&self, directives: &[String], before: &[u8], task: &str, after: &str) -> Vec<u8> {
        let mut directives =
            [directives, &["--nodes=1", "--ntasks=1", "--requeue", "--open-mode=append"].map(String::from)].concat();
        directives.extend(self.threads.map(|threads| format!("--cpus-per-task={threads}")));
        directives.extend(
            self.max_memory.map(|bytes| format!("--mem={}M", (bytes / BUDGET_PERCENT * 100).div_ceil(1 << 20).max(1))),
        );
        let directives: String = directives.iter().map(|directive| format!("#SBATCH {directive}\n")).collect();
        let threads = self.threads.map_or(r#""${SLURM_CPUS_ON_NODE:-1}""#.to_owned(), |threads| threads.to_string());
        // Without the option, a job finds its own limits.
        let memory = self.max_memory.map(|bytes| format!(" --max-memory {bytes}")).unwrap_or_default();
        let mut script = format!("#!/bin/sh\n{directives}nl='\n'\n").into_bytes();
        script.extend([before, b"cd "].concat());
        script.extend(quoted(self.directory.as_os_str()));
        script.extend(b" &&\n   ");
        self.command.iter().for_each(|word| script.extend([vec![b' '], quoted(word)].concat()));
        script.extend(format!(" \\\n    {task} --threads {threads}{memory} --").bytes());
        self.args.iter().for_each(|word| script.extend([vec![b' '], quoted(word.as_ref())].concat()));
        script.extend(after.bytes().chain([b'\n']));
        script
    }

    fn parts_script(&self, logs: &Logs) -> Vec<u8> {
        let directives = ["--job-name=crt-expand".into(), format!("--array=1-{}", self.parts)];
        let retry = format!(
            " &&\n    exit\n[ \"${{SLURM_RESTART_COUNT:-0}}\" -lt {RETRIES} ] && \
             scontrol requeue \"${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID\"\nexit 1"
        );
        self.script(
            &directives,
            &logs.redirection(&PART_LOG),
            &format!("--part \"$SLURM_ARRAY_TASK_ID/{}\"", self.parts),
            &retry,
        )
    }

    fn verify_script(&self, logs: &Logs) -> Vec<u8> {
        self.script(&["--job-name=crt-verify".into()], &logs.redirection(&VERIFY_LOG), "--verify", "")
    }

    /// Writes the two scripts under the job's `folder`, and submits them.
    pub fn submit(&self, folder: &Path, ctx: &Context) -> Result<Submitted> {
        let logs = folder.join(FOLDER);
        std::fs::create_dir_all(&logs).map_err(ExpandError::io("make the folder", &logs))?;
        let full = Logs(logs.canonicalize().map_err(ExpandError::io("find", &logs))?);
        for (name, script) in [("parts.sh", self.parts_script(&full)), ("verify.sh", self.verify_script(&full))] {
            let path = logs.join(name);
            atomic::write(&path, |out| out.write_all(&script)).map_err(ExpandError::io("write", &path))?;
        }
        let parts = sbatch(&logs, "parts.sh", &[full.option(&PART_LOG)]).map_err(|error| self.explain(error))?;
        let mut options = vec![format!("--dependency=afterok:{}", parts.number), "--kill-on-invalid-dep=yes".into()];
        options.extend(parts.cluster_option().into_iter().chain([full.option(&VERIFY_LOG)]));
        let verify = sbatch(&logs, "verify.sh", &options)
            .map_err(|error| ExpandError::HalfSubmitted { parts: parts.clone(), error: Box::new(error) })?;
        if cancels_when_preempted(&parts) {
            ctx.notice(
                "note: this cluster cancels a preempted job (PreemptMode=CANCEL), and does not requeue it. If that \
                 happens the check is cancelled too, and the same command goes on from the finished slices",
            );
        }
        Ok(Submitted { parts, verify, logs })
    }

    /// The refusal of the array, with its cause if that is its size. Slurm itself calls the array merely invalid.
    fn explain(&self, error: ExpandError) -> ExpandError {
        if !matches!(&error, ExpandError::Slurm { reply, .. } if reply.to_lowercase().contains("job array")) {
            return error;
        }
        let clusters = std::env::var("SBATCH_CLUSTERS").ok().map(|names| format!("--clusters={names}"));
        let size = setting(clusters, &["config"], "MaxArraySize").and_then(|size| size.parse::<u32>().ok());
        // The parts are numbered from 1, and every number must be below that size.
        match size.map(|size| size.saturating_sub(1)) {
            Some(most) if most >= self.parts => error,
            most => ExpandError::ArrayTooLarge { parts: self.parts, most, error: Box::new(error) },
        }
    }
}

/// Whether the partition of `job` cancels what it preempts. It has the cluster's mode unless it sets its own.
fn cancels_when_preempted(job: &JobId) -> bool {
    let setting = |subject: &[&str], name| setting(job.cluster_option(), subject, name);
    let partitions = setting(&["job", &job.number.to_string()], "Partition").unwrap_or_default();
    let modes = partitions.split(',').filter(|name| !name.is_empty());
    let mut modes: Vec<String> = modes.filter_map(|name| setting(&["partition", name], "PreemptMode")).collect();
    if modes.is_empty() {
        modes.extend(setting(&["config"], "PreemptMode"));
    }
    modes.iter().any(|mode| mode.contains("CANCEL"))
}

/// The value of `name` in what `scontrol` shows of `subject`, if it can be asked.
fn setting(cluster_option: Option<String>, subject: &[&str], name: &str) -> Option<String> {
    let output = Command::new("scontrol").args(cluster_option).arg("show").args(subject).stdin(Stdio::null()).output();
    let text = String::from_utf8_lossy(&output.ok()?.stdout).into_owned();
    // The configuration is written `Name = value`, and all else `Name=value`.
    let words: Vec<&str> = text.split(|c: char| c == '=' || c.is_whitespace()).filter(|w| !w.is_empty()).collect();
    words.windows(2).find(|pair| pair[0] == name).map(|pair| pair[1].to_owned())
}

/// Submits the script `name` in `folder`.
fn sbatch(folder: &Path, name: &str, options: &[String]) -> Result<JobId> {
    let (script, mut command) = (folder.join(name), Command::new("sbatch"));
    command.current_dir(folder).arg("--parsable").args(options).arg(name).stdin(Stdio::null());
    for variable in INHERITED {
        command.env_remove(variable);
    }
    let output = command.output().map_err(ExpandError::io("run Slurm's `sbatch` on", &script))?;
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    // A site's own notices may come before the last line.
    out.trim().lines().last().and_then(JobId::parse).filter(|_| output.status.success()).ok_or_else(|| {
        let reply = [err.trim(), out.trim()].into_iter().find(|text| !text.is_empty());
        ExpandError::Slurm { script, reply: reply.map_or_else(|| output.status.to_string(), str::to_owned) }
    })
}
