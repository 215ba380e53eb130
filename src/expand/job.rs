//! One process's share of a job: what is left to do, what that will take, and doing it.

use std::fmt;
use std::io;
use std::path::Path;
use std::str::FromStr;
use std::time::Instant;

use super::check::Report;
use super::error::Fault;
use super::folder::Folder;
use super::manifest::Manifest;
use super::slice_file::Writer;
use super::slices::{Forecast, Slice, Sliceable};
use super::streamed::Store;
use super::{ExpandError, Result};
use crate::base::{Context, atomic};
use crate::poly::codec::CodecError;

/// One of `count` shares of the slices.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Part {
    number: u32,
    pub(super) count: u32,
}

impl Part {
    pub const WHOLE: Self = Self { number: 1, count: 1 };
}

impl FromStr for Part {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.trim().parse().ok().zip(n.trim().parse().ok()));
        let part = numbers.map(|(number, count)| Self { number, count });
        part.filter(|part| (1..=part.count).contains(&part.number))
            .ok_or("expected I/N with I from 1 to N, such as 2/3")
    }
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.number, self.count)
    }
}

/// A polynomial, and the folder that it goes to.
pub struct Job {
    sliceable: Sliceable,
    folder: Folder,
}

/// The slices of a part.
pub struct Work {
    pub finished: usize,
    /// The indices of the others.
    pending: Vec<usize>,
    /// The number of slices in the whole job.
    slices: usize,
}

impl Work {
    pub fn pending(&self) -> usize {
        self.pending.len()
    }

    /// The share of the job that is pending.
    pub fn share(&self) -> f64 {
        self.pending.len() as f64 / self.slices as f64
    }
}

impl Job {
    /// The job that is in the folder at `path`, or else a new one. Nothing is written.
    pub fn new(sliceable: Sliceable, path: &Path, ctx: &Context) -> Result<Self> {
        ctx.task(|| "choosing the slices".into());
        if path.exists() && !path.is_dir() {
            return Err(ExpandError::io("put slices in", path)(io::ErrorKind::NotADirectory.into()));
        }
        let manifest = match Manifest::find(path)? {
            Some(manifest) if manifest.is_for(&sliceable, ctx)? => manifest,
            Some(_) => return Err(ExpandError::OtherJob(path.to_owned())),
            None => Manifest::design(&sliceable, ctx)?,
        };
        let folder = Folder { path: path.to_owned(), manifest };
        folder.ensure_one_job(ctx).map(|()| Self { sliceable, folder })
    }

    /// The number of slices.
    pub fn slices(&self) -> usize {
        self.folder.slices()
    }

    /// The number of symmetries, with the identity.
    pub fn symmetries(&self) -> usize {
        self.folder.manifest.symmetry.elements().len()
    }

    /// The estimates for the whole job.
    pub fn forecast(&self, ctx: &Context) -> Forecast {
        self.sliceable.forecast(&self.folder.manifest.symmetry, &self.folder.manifest.cut, ctx)
    }

    /// What is left of `part`. That includes its damaged slices.
    pub fn work(&self, part: Part, ctx: &Context) -> Result<Work> {
        let own = self.folder.manifest.cut.part(part.number as usize - 1, part.count as usize, &self.sliceable.frame);
        let faults = self.folder.survey(&own, ctx)?.faults;
        let (curable, others): (Vec<_>, Vec<_>) = faults.into_iter().partition(|fault| fault.1.is_curable());
        if !others.is_empty() {
            return Err(self.folder.refusal(others));
        }
        for (index, fault) in curable.iter().filter(|fault| !matches!(fault.1, Fault::Missing)) {
            ctx.notice(&format!("note: {} {fault}; it is to be computed again", self.folder.file(*index).display()));
        }
        let mut pending: Vec<usize> = curable.into_iter().map(|fault| fault.0).collect();
        // Neighbours are alike in size, so in this order the slices done tell the time left.
        fastrand::Rng::with_seed(0).shuffle(&mut pending);
        Ok(Work { finished: own.len() - pending.len(), pending, slices: self.slices() })
    }

    /// Makes the folder and its manifest. Of two different jobs that start at once, one is refused.
    pub fn start(&self) -> Result<()> {
        let Folder { path, manifest } = &self.folder;
        std::fs::create_dir_all(path).map_err(ExpandError::io("make the folder", path))?;
        let on_disk = match Manifest::find(path)? {
            Some(found) => found,
            None => manifest.create(path).and_then(|()| Manifest::read(path))?,
        };
        if on_disk.job == manifest.job { Ok(()) } else { Err(ExpandError::OtherJob(path.clone())) }
    }

    /// Computes the pending slices, and gives `log` a line for each.
    pub fn compute(&self, work: &Work, log: &(dyn Fn(fmt::Arguments) + Sync), ctx: &Context) -> Result<()> {
        if work.pending.is_empty() {
            return Ok(());
        }
        let Manifest { symmetry, cut, .. } = &self.folder.manifest;
        ctx.task(|| "preparing the slices".into());
        let ranking = cut.ranking(symmetry);
        let slicer = self.sliceable.slicer(&ranking, cut, ctx)?;
        ctx.task(|| slicer.method().into());
        ctx.phase("computing slices", work.pending.len() as u64);
        let write = |at: usize, slice: Slice| {
            let (index, start) = (work.pending[at], Instant::now());
            let stored = self.write(index, &slice, &ctx.silent())?;
            let name = self.folder.manifest.file_name(index);
            log(format_args!("  {name}: {stored} terms stored in {:.3} s", start.elapsed().as_secs_f64()));
            Ok(ctx.advance(1)?)
        };
        slicer.each(&Vec::from_iter(work.pending.iter().map(|&index| &cut.slices[index][..])), &write, ctx)
    }

    /// Computes one slice into its file, and gives the number of terms there.
    fn write(&self, index: usize, slice: &Slice, ctx: &Context) -> Result<u64> {
        let (path, manifest, mut stored) = (self.folder.file(index), &self.folder.manifest, 0);
        let outcome = atomic::write(&path, |out| -> std::result::Result<(), CodecError> {
            let mut writer = Writer::new(out, manifest, index)?;
            slice.terms(&mut |chunk| writer.chunk(&chunk, ctx), ctx)?;
            stored = writer.finish()?;
            Ok(())
        });
        match outcome {
            Ok(()) => Ok(stored),
            Err(CodecError::Engine(error)) => Err(error.into()),
            // Another process may have finished the whole job meanwhile, and swept this one's temporary file away.
            Err(fault) => self
                .folder
                .reader(index, ctx)
                .map(|reader| reader.summary.stored)
                .map_err(|_| ExpandError::io("write", &path)(io::Error::other(fault))),
        }
    }

    /// Checks all the terms on disk against the tree, and removes what killed processes left half written.
    pub fn finish(self, ctx: &Context) -> Result<Report> {
        ctx.task(|| "checking the whole".into());
        let (path, slices) = (self.folder.path.clone(), self.slices());
        // A job with no manifest on disk has designed one, but `load` needs the file.
        Manifest::read(&path)?;
        let complete = self.folder.open(ctx)?;
        atomic::sweep(&path);
        Report::new(&complete, slices, &self.sliceable, ctx)?.ok_or(ExpandError::WrongSum(path))
    }
}
