//! Why a folder of slices cannot be written or read.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use super::slurm_job::JobId;
use crate::base::EngineError;
use crate::base::error::size;
use crate::tree::TreeError;

/// The most files that one message names.
const NAMED: usize = 50;

#[derive(Debug, thiserror::Error)]
pub enum ExpandError {
    #[error(transparent)]
    Engine(#[from] EngineError),
    #[error(transparent)]
    Tree(#[from] TreeError),
    #[error("cannot {action} {}: {fault}", .path.display())]
    Io { action: &'static str, path: PathBuf, fault: io::Error },
    #[error("{} {fault}{}", .path.display(), manifest_advice(.fault))]
    Manifest { path: PathBuf, fault: Fault },
    #[error("{} holds the slices of a different job; give this one a folder of its own", .0.display())]
    OtherJob(PathBuf),
    #[error("another release of crt has cut this job, and must finish it; or compute it anew in an empty folder")]
    OtherCut,
    #[error("{0}")]
    Slices(Faults),
    #[error("the slices need an estimated {}, and the disk of {} has {} free", size(*.needed), .folder.display(), size(*.free))]
    Disk { needed: f64, free: f64, folder: PathBuf },
    #[error("this circuit's polynomial has an estimated {terms} terms, far too many for the {} free on the disk", size(*.free))]
    Hopeless { terms: String, free: f64 },
    #[error(
        "{0}. Its slices cannot be computed alone: that needs the polynomial to be homogeneous, in at most 16 \
         variables, and either a simple factor of the root's resultant that is larger than the others together, or \
         that of a rigid circuit on at most 7 vertices"
    )]
    Unsliceable(EngineError),
    #[error("the slices in {} are each intact, but their sum is not the job's polynomial; compute it anew in an empty folder", .0.display())]
    WrongSum(PathBuf),
    #[error("`sbatch` refused {}: {reply}", .script.display())]
    Slurm { script: PathBuf, reply: String },
    #[error("{error}\nthe parts are queued as job {parts}; once they end, `crt expand` with --verify checks the whole")]
    HalfSubmitted { parts: JobId, error: Box<Self> },
    #[error("{error}\n{}", array_advice(*.parts, *.most))]
    ArrayTooLarge { parts: u32, most: Option<u32>, error: Box<Self> },
}

impl ExpandError {
    /// What turns a failure to do `action` with `path` into an error.
    pub(super) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |fault| Self::Io { action, path: path.to_owned(), fault }
    }
}

fn array_advice(parts: u32, most: Option<u32>) -> String {
    match most {
        Some(0) => "this cluster's MaxArraySize allows no job arrays; submit each `--part I/N` as a job".into(),
        Some(most) => format!("{parts} parts are too many for this cluster's MaxArraySize; use --slurm {most} or less"),
        None => {
            format!("{parts} parts may be too many: they must be fewer than MaxArraySize in `scontrol show config`")
        }
    }
}

fn manifest_advice(fault: &Fault) -> &'static str {
    match fault {
        Fault::Missing => "; a folder of slices has one, which `crt expand` writes",
        Fault::Damaged(_) => "; once it is removed, `crt expand` writes it again and keeps the slices",
        _ => "",
    }
}

/// What is wrong with one file.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("is damaged: {0}")]
    Damaged(&'static str),
    #[error("belongs to a different job")]
    OtherJob,
    #[error("has version {0} of its format, which is newer than this crt's")]
    Newer(u64),
    #[error("cannot be read: {0}")]
    Unreadable(io::Error),
    #[error("is missing")]
    Missing,
}

impl From<io::Error> for Fault {
    fn from(fault: io::Error) -> Self {
        match fault.kind() {
            io::ErrorKind::NotFound => Self::Missing,
            io::ErrorKind::UnexpectedEof => Self::Damaged("it is cut short"),
            _ => Self::Unreadable(fault),
        }
    }
}

impl Fault {
    /// Whether computing the slice again is the cure, and would lose nothing.
    pub fn is_curable(&self) -> bool {
        matches!(self, Self::Missing | Self::Damaged(_))
    }
}

/// The files of a folder that are at fault.
#[derive(Debug)]
pub struct Faults {
    pub folder: PathBuf,
    pub files: Vec<(String, Fault)>,
}

impl fmt::Display for Faults {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "some slices in {} cannot be used:", self.folder.display())?;
        // Missing files may be thousands, and must not crowd out the others.
        let (missing, others): (Vec<_>, Vec<_>) = self.files.iter().partition(|file| matches!(file.1, Fault::Missing));
        others.iter().chain(&missing).take(NAMED).try_for_each(|(name, fault)| write!(out, "\n  {name} {fault}"))?;
        if self.files.len() > NAMED {
            write!(out, "\n  and {} more; {} are missing in all", self.files.len() - NAMED, missing.len())?;
        }
        if self.files.iter().all(|file| file.1.is_curable()) {
            write!(out, "\n`crt expand` computes these, and keeps the rest")?;
        }
        Ok(())
    }
}
