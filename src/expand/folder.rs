//! A folder of slices: which of them are sound, and the polynomial that they make when all are.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use num_traits::Zero;

use super::error::{Fault, Faults};
use super::manifest::{Manifest, SLICE_EXTENSION};
use super::slice_file::{self, Reader, SliceError, Summary};
use super::streamed::{Census, Store, Streamed};
use super::{ExpandError, Result};
use crate::base::{Context, EngineError, workers};
use crate::poly::Poly;

pub struct Folder {
    pub path: PathBuf,
    pub manifest: Manifest,
}

/// The state of some slices.
#[derive(Default)]
pub struct Survey {
    /// Of those that are sound.
    summary: Summary,
    bytes: u64,
    /// The index of each of the others, ascending.
    pub faults: Vec<(usize, Fault)>,
}

/// The polynomial in the folder at `path`. Every slice is checked first.
pub fn load(path: &Path, ctx: &Context) -> Result<Streamed> {
    Ok(Folder { path: path.to_owned(), manifest: Manifest::read(path)? }.open(ctx)?.polynomial)
}

/// A folder in which every slice is sound.
pub struct Complete {
    pub polynomial: Streamed,
    pub bytes: u64,
}

impl Folder {
    pub fn file(&self, index: usize) -> PathBuf {
        self.path.join(self.manifest.file_name(index))
    }

    pub fn reader(&self, index: usize, ctx: &Context) -> std::result::Result<Reader, SliceError> {
        Reader::new(&self.file(index), &self.manifest, index, ctx)
    }

    /// Checks the file of each slice at `indices`.
    pub fn survey(&self, indices: &[usize], ctx: &Context) -> Result<Survey> {
        ctx.phase("checking the files", indices.len() as u64);
        let survey = Mutex::new(Survey::default());
        let inspect = |at: usize| {
            let reader = self.reader(indices[at], ctx);
            let mut survey = workers::lock(&survey);
            match reader {
                Ok(reader) => {
                    survey.summary.add(&reader.summary, &self.manifest);
                    survey.bytes += reader.bytes;
                }
                Err(SliceError::File(fault)) => survey.faults.push((indices[at], fault)),
                Err(SliceError::Engine(error)) => return Err(error),
            }
            ctx.advance(1)
        };
        workers::each(indices.len(), rayon::current_num_threads(), &inspect)?;
        let mut survey = std::mem::take(&mut *workers::lock(&survey));
        survey.faults.sort_by_key(|fault| fault.0);
        Ok(survey)
    }

    /// The error that names these `faults`.
    pub fn refusal(&self, faults: Vec<(usize, Fault)>) -> ExpandError {
        let files = faults.into_iter().map(|(index, fault)| (self.manifest.file_name(index), fault)).collect();
        ExpandError::Slices(Faults { folder: self.path.clone(), files })
    }

    /// Fails if any slice in the folder, under whatever name, is of another job.
    pub fn ensure_one_job(&self, ctx: &Context) -> Result<()> {
        let mut files = Vec::new();
        for path in std::fs::read_dir(&self.path).into_iter().flatten().flatten().map(|entry| entry.path()) {
            ctx.check()?;
            if path.extension().is_some_and(|end| end == SLICE_EXTENSION)
                && !slice_file::names_job(&path, &self.manifest)
                && let Err(SliceError::File(fault @ (Fault::OtherJob | Fault::Newer(_)))) =
                    Reader::new(&path, &self.manifest, 0, ctx)
            {
                files.push((path.file_name().unwrap_or_default().to_string_lossy().into_owned(), fault));
            }
        }
        files.sort_by(|a, b| a.0.cmp(&b.0));
        if files.is_empty() { Ok(()) } else { Err(ExpandError::Slices(Faults { folder: self.path.clone(), files })) }
    }

    /// Checks that every slice is sound, and that their values at the anchors add up.
    pub fn open(self, ctx: &Context) -> Result<Complete> {
        let Survey { summary, bytes, faults } = self.survey(&Vec::from_iter(0..self.slices()), ctx)?;
        if !faults.is_empty() {
            return Err(self.refusal(faults));
        }
        let adds_up = self.manifest.anchors.iter().map(|anchor| &anchor.value).eq(&summary.values);
        let Some(lead) = summary.lead.filter(|_| adds_up && !summary.content.is_zero()) else {
            return Err(ExpandError::WrongSum(self.path));
        };
        let largest = summary.largest / &summary.content;
        let content = if lead.is_negative { -summary.content } else { summary.content };
        let census = Census { terms: summary.terms, stored: summary.stored, content, largest };
        let symmetry = self.manifest.symmetry.clone();
        Ok(Complete { polynomial: Streamed::new(symmetry, census, Box::new(self)), bytes })
    }
}

impl Store for Folder {
    fn slices(&self) -> usize {
        self.manifest.cut.slices.len()
    }

    fn read(
        &self,
        slice: usize,
        visit: &mut dyn FnMut(Poly) -> crate::base::Result<()>,
        ctx: &Context,
    ) -> crate::base::Result<()> {
        self.reader(slice, ctx).and_then(|reader| reader.chunks(visit, ctx)).map_err(|error| match error {
            SliceError::File(fault) => EngineError::Stored(format!("{} {fault}", self.file(slice).display())),
            SliceError::Engine(error) => error,
        })
    }
}
