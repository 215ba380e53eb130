//! One result on disk. docs/layouts.md gives the layout.
//!
//! An entry holds the polynomial on the labels of whoever wrote it, and those labels in a canonical order. A reader
//! with other labels renames the variables; one with the same labels has nothing to sort. Entries know only
//! positive numbers, so a result on other labels is stored on 1, 2, 3, … in their order.

use std::fs::File;
use std::io::{BufReader, Read, Write};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;

use super::folder::{self, Folder};
use crate::base::{Context, EngineError, Result};
use crate::poly::codec::{self, CodecError, Packing, array};
use crate::poly::{Poly, Var};
use crate::resultant::CacheSlot;
use crate::vertex::{Numbering, Vertex};

/// The first bytes of an entry. They are also hashed into its name, so versions never meet each other's entries.
const VERSION: [u8; 12] = *b"crt cache 1\n";
/// A result is worth storing if it took this long, or has [`LARGE`] terms.
const NOTICEABLE: Duration = Duration::from_millis(100);
const LARGE: usize = 20_000;

/// The place of a result in a folder.
#[derive(Clone)]
pub struct DiskEntry {
    folder: Arc<Folder>,
    key: blake3::Hash,
    /// The numbers under which our vertices are stored. It is empty if they are their own.
    numbering: Arc<Numbering>,
    /// Those numbers in canonical order. There are none if the key depends on the labels.
    labels: Vec<u32>,
    /// The time that went into the result before its expansion.
    spent: Duration,
}

impl DiskEntry {
    /// The entry of the result on `vertices` that `content` decides. With an `order`, the result must be normalised.
    pub(super) fn new(folder: Arc<Folder>, content: &[&[u8]], vertices: &[Vertex], order: &[Vertex]) -> Self {
        let are_numbers = vertices.iter().all(|vertex| vertex.positive().is_some());
        let numbering = if are_numbers { Numbering::default() } else { Numbering::of(vertices.iter().copied()) };
        let labels = order.iter().filter_map(|&vertex| numbering.number(vertex).positive()).collect();
        Self { folder, key: key_of(content), numbering: Arc::new(numbering), labels, spent: Duration::ZERO }
    }

    /// The same entry, for a result that has taken `spent` so far.
    pub fn after(self, spent: Duration) -> Self {
        Self { spent, ..self }
    }

    /// What comes before the polynomial, for a writer with these labels.
    fn preamble(&self, labels: &[u32]) -> Vec<u8> {
        let mut bytes = VERSION.to_vec();
        bytes.extend(labels.iter().flat_map(|label| label.to_le_bytes()));
        let checksum = blake3::keyed_hash(self.key.as_bytes(), &bytes);
        [&bytes[..], checksum.as_bytes()].concat()
    }

    fn read(&self, input: &mut dyn Read, ctx: &Context) -> Result<Poly, CodecError> {
        let version: [u8; VERSION.len()] = array(input)?;
        let theirs = self.labels.iter().map(|_| array(input).map(u32::from_le_bytes)).collect::<Result<Vec<_>, _>>()?;
        let checksum: [u8; blake3::OUT_LEN] = array(input)?;
        if version != VERSION || !self.preamble(&theirs).ends_with(&checksum) {
            return Err(CodecError::Damaged("a checksum does not match"));
        }
        let poly = codec::read(input, ctx)?;
        let ours: FxHashMap<Vertex, Vertex> =
            theirs.iter().zip(&self.labels).map(|(&theirs, &ours)| (theirs.into(), ours.into())).collect();
        let label = |vertex| self.numbering.vertex(ours.get(&vertex).copied().unwrap_or(vertex));
        let poly = poly.rename(&|var: &Var| var.relabel(&label), ctx)?;
        Ok(if theirs == self.labels { poly } else { poly.normalized() })
    }
}

fn key_of(content: &[&[u8]]) -> blake3::Hash {
    let mut hasher = blake3::Hasher::new();
    hasher.update(&VERSION);
    for part in content {
        hasher.update(&(part.len() as u64).to_le_bytes()).update(part);
    }
    hasher.finalize()
}

impl CacheSlot for DiskEntry {
    fn fetch(&self, ctx: &Context) -> Result<Option<Poly>> {
        let path = self.folder.file(self.key);
        let Ok(file) = File::open(&path) else { return Ok(None) };
        match self.read(&mut BufReader::new(&file), ctx) {
            Ok(poly) => {
                ctx.task(|| format!("{} terms from the cache", poly.len()));
                // In a read-only folder the order of use is lost, and nothing is evicted there.
                let _ = file.set_modified(SystemTime::now());
                Ok(Some(poly))
            }
            Err(CodecError::Engine(EngineError::Cancelled)) => Err(EngineError::Cancelled),
            Err(CodecError::Engine(_)) => Ok(None),
            Err(fault) => {
                let reason = if let CodecError::Damaged(reason) = fault { reason } else { "it cannot be read" };
                folder::discard(&path, reason, ctx);
                Ok(None)
            }
        }
    }

    fn store(&self, poly: &Poly, spent: Duration, ctx: &Context) {
        let is_worth_it = poly.len() >= LARGE || self.spent + spent >= NOTICEABLE;
        // An entry that only another user can read is replaced.
        let is_missing = || File::open(self.folder.file(self.key)).is_err();
        // A term takes two bytes at the least.
        if is_worth_it && 2 * poly.len() as u64 <= self.folder.cap() && is_missing() {
            let fill = |out: &mut dyn Write| {
                out.write_all(&self.preamble(&self.labels))?;
                let numbered = poly.rename(&|var: &Var| var.relabel(&|vertex| self.numbering.number(vertex)), ctx)?;
                codec::write(&numbered, Packing::Plain, out, ctx)
            };
            self.folder.put(self.key, &fill, ctx);
        }
    }

    fn factor(&self, position: usize) -> Arc<dyn CacheSlot> {
        // The order of factors depends on the labels, so they join the key.
        let content = format!("factor {position} on {:?}", self.labels);
        let key = key_of(&[self.key.as_bytes(), content.as_bytes()]);
        Arc::new(Self { key, labels: Vec::new(), spent: Duration::ZERO, ..self.clone() })
    }
}
