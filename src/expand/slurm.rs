//! A job on a Slurm cluster: an array with a task for each part, and a job that checks the whole once all succeed.
//!
//! The user's text appears in the scripts only as quoted words of the shell, each on one line, and never in a directive.
//! The path of a log is an argument of `sbatch`, escaped for Slurm's patterns of file names.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::{ExpandError, Result};
use crate::formats::atomic;

/// The folder of the scripts and their logs, within the job's.
const FOLDER: &str = "slurm";
/// How often a part that fails goes back into the queue.
const RETRIES: u32 = 2;
/// The share of a job's memory that its budget may be, in percent.
const BUDGET_PERCENT: u64 = 80;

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

/// Slurm's numbers for the two jobs.
pub struct Submitted {
    pub parts: u64,
    pub verify: u64,
    /// The folder of their logs.
    pub logs: PathBuf,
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
    /// A script with more `directives`, which runs the command with a `task`, and then `after`.
    fn script(&self, directives: &[String], task: &str, after: &str) -> Vec<u8> {
        let mut directives =
            [directives, &["--nodes=1", "--ntasks=1", "--requeue", "--open-mode=append"].map(String::from)].concat();
        directives.extend(self.threads.map(|threads| format!("--cpus-per-task={threads}")));
        directives.extend(
            self.max_memory.map(|bytes| format!("--mem={}M", (bytes / BUDGET_PERCENT * 100).div_ceil(1 << 20).max(1))),
        );
        let directives: String = directives.iter().map(|directive| format!("#SBATCH {directive}\n")).collect();
        let threads = self.threads.map_or(r#""${SLURM_CPUS_ON_NODE:-1}""#.to_owned(), |threads| threads.to_string());
        let memory = self.max_memory.map_or_else(
            || {
                let megabytes = "${SLURM_MEM_PER_NODE:-${SLURM_MEM_PER_CPU:-0} * ${SLURM_CPUS_ON_NODE:-1}}";
                format!("memory=$(({megabytes} * {BUDGET_PERCENT} / 100 << 20))\n[ \"$memory\" -gt 0 ] || memory=")
            },
            |bytes| format!("memory={bytes}"),
        );
        let mut script = format!("#!/bin/sh\n{directives}nl='\n'\n{memory}\ncd ").into_bytes();
        script.extend(quoted(self.directory.as_os_str()));
        script.extend(b" &&\n   ");
        self.command.iter().for_each(|word| script.extend([vec![b' '], quoted(word)].concat()));
        script.extend(format!(" \\\n    {task} --threads {threads} ${{memory:+--max-memory \"$memory\"}} --").bytes());
        self.args.iter().for_each(|word| script.extend([vec![b' '], quoted(word.as_ref())].concat()));
        script.extend(after.bytes().chain([b'\n']));
        script
    }

    fn parts_script(&self) -> Vec<u8> {
        let directives = ["--job-name=crt-expand".into(), format!("--array=1-{}", self.parts)];
        let retry = format!(
            " &&\n    exit\n[ \"${{SLURM_RESTART_COUNT:-0}}\" -lt {RETRIES} ] && \
             scontrol requeue \"${{SLURM_ARRAY_JOB_ID}}_$SLURM_ARRAY_TASK_ID\"\nexit 1"
        );
        self.script(&directives, &format!("--part \"$SLURM_ARRAY_TASK_ID/{}\"", self.parts), &retry)
    }

    fn verify_script(&self) -> Vec<u8> {
        self.script(&["--job-name=crt-verify".into()], "--verify", "")
    }

    /// Writes the two scripts under the job's `folder`, and submits them.
    pub fn submit(&self, folder: &Path) -> Result<Submitted> {
        let logs = folder.join(FOLDER);
        std::fs::create_dir_all(&logs).map_err(ExpandError::io("make the folder", &logs))?;
        for (name, script) in [("parts.sh", self.parts_script()), ("verify.sh", self.verify_script())] {
            let path = logs.join(name);
            atomic::write(&path, |out| out.write_all(&script)).map_err(ExpandError::io("write", &path))?;
        }
        let full = logs.canonicalize().map_err(ExpandError::io("find", &logs))?;
        let parts = sbatch(&full, "parts.sh", &[output(&full, "part", "%A-%a")])?;
        let dependency = format!("--dependency=afterok:{parts}").into();
        let verify = sbatch(
            &full,
            "verify.sh",
            &[dependency, "--kill-on-invalid-dep=yes".into(), output(&full, "verify", "%j")],
        );
        let verify = verify.map_err(|error| ExpandError::HalfSubmitted { parts, error: Box::new(error) })?;
        Ok(Submitted { parts, verify, logs })
    }
}

/// The option that puts a job's log in `folder`, named by `stem` and by a `pattern` of Slurm's.
fn output(folder: &Path, stem: &str, pattern: &str) -> OsString {
    let mut option = OsString::from("--output=");
    match folder.to_str() {
        // One backslash turns all patterns off, so the parts then share a log.
        Some(text) if text.contains('\\') => option.push(format!("{}/{stem}.log", text.replace('\\', r"\\"))),
        Some(text) => option.push(format!("{}/{stem}-{pattern}.log", text.replace('%', "%%"))),
        None => option.push(folder.join(format!("{stem}-{pattern}.log"))),
    }
    option
}

/// Submits the script `name` in `folder`, and gives the job's number.
fn sbatch(folder: &Path, name: &str, options: &[OsString]) -> Result<u64> {
    let (script, mut command) = (folder.join(name), Command::new("sbatch"));
    command.current_dir(folder).arg("--parsable").args(options).arg(name).stdin(Stdio::null());
    let output = command.output().map_err(ExpandError::io("run Slurm's `sbatch` on", &script))?;
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    // The last line is the number, perhaps with a cluster's name after it. A site's own notices may come before.
    let number = out.trim().lines().last().and_then(|line| line.split(';').next()?.trim().parse().ok());
    number.filter(|_| output.status.success()).ok_or_else(|| {
        let reply = [err.trim(), out.trim()].into_iter().find(|text| !text.is_empty());
        ExpandError::Slurm { script, reply: reply.map_or_else(|| output.status.to_string(), str::to_owned) }
    })
}
