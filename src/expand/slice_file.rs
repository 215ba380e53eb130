//! The file of one slice: a head that names the job, chunks of terms, a summary of them, and a checksum of it all.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use num_bigint::BigInt;
use num_traits::Signed;
use serde::{Deserialize, Serialize};

use super::error::Fault;
use super::manifest::{Manifest, open};
use super::orbits::Lead;
use crate::base::{Context, EngineError};
use crate::modular::euclid::gcd;
use crate::poly::Poly;
use crate::poly::codec::{self, CodecError, Packing, array};

const MAGIC: [u8; 4] = *b"\x89CRS";
const VERSION: u32 = 1;
const HEAD_BYTES: u64 = 44;
/// The summary's length, and the checksum.
const TAIL_BYTES: u64 = 40;
/// A summary has two coefficients, in hexadecimal.
const MAX_SUMMARY: u64 = crate::poly::MAX_COEFFICIENT_BITS;

/// What some terms add to the whole.
#[derive(Clone, Default)]
pub struct Summary {
    /// The number of terms in their orbits.
    pub terms: u64,
    pub stored: u64,
    /// The gcd of the coefficients, and the greatest absolute value.
    pub content: BigInt,
    pub largest: BigInt,
    pub lead: Option<Lead>,
    /// The value of their orbits at each anchor. Those that are not listed are 0.
    pub values: Vec<u64>,
}

impl Summary {
    fn of(chunk: &Poly, manifest: &Manifest, ctx: &Context) -> Self {
        let orbits = manifest.symmetry.orbits(chunk);
        Self {
            terms: orbits.terms,
            stored: chunk.len() as u64,
            content: chunk.content().numer().abs(),
            largest: chunk.numerators().largest(),
            lead: manifest.symmetry.lead(chunk),
            values: manifest.symmetry.values(
                &orbits,
                &Vec::from_iter(manifest.anchors.iter().map(|anchor| &anchor.point)),
                ctx,
            ),
        }
    }

    /// Takes in other terms.
    pub fn add(&mut self, other: &Self, manifest: &Manifest) {
        (self.terms, self.stored) = (self.terms.saturating_add(other.terms), self.stored.saturating_add(other.stored));
        self.content = gcd(&self.content, &other.content);
        self.largest = std::cmp::max(&self.largest, &other.largest).clone();
        self.lead = self.lead.max(other.lead);
        self.values.resize(manifest.anchors.len(), 0);
        for ((sum, &value), anchor) in self.values.iter_mut().zip(&other.values).zip(&manifest.anchors) {
            *sum = anchor.point.field.add(*sum, anchor.point.field.of_int(value));
        }
    }

    fn to_record(&self) -> SummaryRecord {
        let lead = |lead: Lead| LeadRecord { monomial: format!("{:x}", lead.monomial), negative: lead.is_negative };
        let [content, largest] = [&self.content, &self.largest].map(|integer| format!("{integer:x}"));
        let (terms, stored, values) = (self.terms, self.stored, self.values.clone());
        SummaryRecord { terms, stored, content, largest, lead: self.lead.map(lead), values }
    }

    fn from_record(SummaryRecord { terms, stored, content, largest, lead, values }: SummaryRecord) -> Option<Self> {
        let integer = |text: &str| BigInt::parse_bytes(text.as_bytes(), 16);
        let lead = match lead {
            Some(lead) => {
                Some(Lead { monomial: integer(&lead.monomial)?.try_into().ok()?, is_negative: lead.negative })
            }
            None => None,
        };
        Some(Self { terms, stored, content: integer(&content)?, largest: integer(&largest)?, lead, values })
    }
}

/// A [`Summary`] as its JSON has it, with the large integers in hexadecimal.
#[derive(Serialize, Deserialize)]
struct SummaryRecord {
    terms: u64,
    stored: u64,
    content: String,
    largest: String,
    lead: Option<LeadRecord>,
    values: Vec<u64>,
}

#[derive(Serialize, Deserialize)]
struct LeadRecord {
    monomial: String,
    negative: bool,
}

/// Why a slice could not be written or read.
#[derive(Debug, thiserror::Error)]
pub enum SliceError {
    #[error(transparent)]
    File(#[from] Fault),
    #[error(transparent)]
    Engine(#[from] EngineError),
}

impl From<io::Error> for SliceError {
    fn from(fault: io::Error) -> Self {
        Self::File(fault.into())
    }
}

impl From<CodecError> for SliceError {
    fn from(fault: CodecError) -> Self {
        match fault {
            CodecError::Foreign => Fault::Damaged("a chunk is malformed").into(),
            CodecError::Damaged(how) => Fault::Damaged(how).into(),
            CodecError::Newer(version) => Fault::Newer(version.into()).into(),
            CodecError::Io(fault) => fault.into(),
            CodecError::Engine(error) => error.into(),
        }
    }
}

fn head(manifest: &Manifest, index: usize) -> Vec<u8> {
    [&MAGIC[..], &VERSION.to_le_bytes(), manifest.job.as_bytes(), &(index as u32).to_le_bytes()].concat()
}

/// Writes the file of one slice.
pub struct Writer<'a> {
    out: &'a mut dyn Write,
    manifest: &'a Manifest,
    hasher: blake3::Hasher,
    summary: Summary,
}

impl<'a> Writer<'a> {
    pub fn new(out: &'a mut dyn Write, manifest: &'a Manifest, index: usize) -> io::Result<Self> {
        let mut writer = Self { out, manifest, hasher: blake3::Hasher::new(), summary: Summary::default() };
        writer.put(&head(manifest, index)).map(|()| writer)
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.hasher.update(bytes);
        self.out.write_all(bytes)
    }

    pub fn chunk(&mut self, chunk: &Poly, ctx: &Context) -> Result<(), CodecError> {
        self.summary.add(&Summary::of(chunk, self.manifest, ctx), self.manifest);
        let mut bytes = Vec::new();
        codec::write(chunk, Packing::Quick, &mut bytes, ctx)?;
        self.put(&(bytes.len() as u64).to_le_bytes())?;
        Ok(self.put(&bytes)?)
    }

    /// Ends the file, and gives the number of terms in it.
    pub fn finish(mut self) -> io::Result<u64> {
        let text = serde_json::to_string(&self.summary.to_record())?;
        self.put(text.as_bytes())?;
        self.put(&(text.len() as u64).to_le_bytes())?;
        self.out.write_all(self.hasher.finalize().as_bytes()).map(|()| self.summary.stored)
    }
}

/// Whether the file at `path` starts as a slice of this job does. Nothing else is checked.
pub fn names_job(path: &Path, manifest: &Manifest) -> bool {
    let start = open(path).ok().and_then(|mut file| array::<40>(&mut file).ok());
    start.is_some_and(|start| head(manifest, 0).starts_with(&start))
}

/// The file of a slice, whose checksum matches.
pub struct Reader {
    input: BufReader<File>,
    pub summary: Summary,
    pub bytes: u64,
    chunk_bytes: u64,
}

impl Reader {
    /// Checks that the file at `path` is whole, and is the slice at `index`.
    pub fn new(path: &Path, manifest: &Manifest, index: usize, ctx: &Context) -> Result<Self, SliceError> {
        let file = open(path)?;
        let bytes = file.metadata()?.len();
        let body = bytes.checked_sub(HEAD_BYTES + TAIL_BYTES).ok_or(Fault::Damaged("it is cut short"))?;
        let (mut input, mut hasher) = (BufReader::with_capacity(1 << 16, file), blake3::Hasher::new());
        let mut covered = (&mut input).take(bytes - blake3::OUT_LEN as u64);
        while io::copy(&mut (&mut covered).take(1 << 24), &mut hasher)? > 0 {
            ctx.check()?;
        }
        if hasher.finalize() != array::<{ blake3::OUT_LEN }>(&mut input)? {
            return Err(Fault::Damaged("its checksum does not match").into());
        }
        input.rewind()?;
        let (magic, version) = (array(&mut input)?, u32::from_le_bytes(array(&mut input)?));
        if magic != MAGIC || version == 0 {
            return Err(Fault::Damaged("it is not a slice").into());
        } else if version > VERSION {
            return Err(Fault::Newer(version.into()).into());
        } else if manifest.job != array::<{ blake3::OUT_LEN }>(&mut input)? {
            return Err(Fault::OtherJob.into());
        } else if u32::from_le_bytes(array(&mut input)?) as usize != index {
            return Err(Fault::Damaged("it is another slice under this one's name").into());
        }
        let malformed = || Fault::Damaged("its summary is malformed");
        input.seek(SeekFrom::Start(HEAD_BYTES + body))?;
        let length = u64::from_le_bytes(array(&mut input)?);
        let chunk_bytes = body.checked_sub(length).filter(|_| length <= MAX_SUMMARY).ok_or_else(malformed)?;
        input.seek(SeekFrom::Start(HEAD_BYTES + chunk_bytes))?;
        let mut text = vec![0; length as usize];
        input.read_exact(&mut text)?;
        let summary = serde_json::from_slice(&text).ok().and_then(Summary::from_record).ok_or_else(malformed)?;
        Ok(Self { input, summary, bytes, chunk_bytes })
    }

    /// Gives each chunk to `visit`.
    pub fn chunks(
        mut self,
        visit: &mut dyn FnMut(Poly) -> Result<(), EngineError>,
        ctx: &Context,
    ) -> Result<(), SliceError> {
        self.input.seek(SeekFrom::Start(HEAD_BYTES))?;
        let (mut chunks, mut stored) = (self.input.take(self.chunk_bytes), 0);
        while chunks.limit() > 0 {
            let length = u64::from_le_bytes(array(&mut chunks)?);
            let chunk = codec::read(&mut (&mut chunks).take(length), ctx)?;
            stored += chunk.len() as u64;
            visit(chunk)?;
        }
        if stored == self.summary.stored {
            Ok(())
        } else {
            Err(Fault::Damaged("it has other terms than it declares").into())
        }
    }
}
