//! Results that are plain bytes, in memory and on disk. docs/layouts.md gives the layout of a file.

use std::fs;
use std::io::Write;
use std::sync::Arc;
use std::time::SystemTime;

use super::{BUDGET_SHARE, Cache, MAX_ENTRIES};
use crate::base::{Context, workers};

/// The name of a result that is plain bytes.
pub struct Record {
    /// The first bytes of its file. They are also hashed into its key, so versions never meet each other's files.
    version: &'static str,
    key: blake3::Hash,
}

impl Record {
    /// The result that `content` decides, in the format `version`.
    pub fn new(version: &'static str, content: &[u8]) -> Self {
        Self { version, key: blake3::Hasher::new().update(version.as_bytes()).update(content).finalize() }
    }

    /// What comes before `bytes` in the file.
    fn preamble(&self, bytes: &[u8]) -> Vec<u8> {
        [self.version.as_bytes(), blake3::keyed_hash(self.key.as_bytes(), bytes).as_bytes()].concat()
    }
}

impl Cache {
    /// The bytes of `record`, if they have been kept.
    pub(crate) fn fetch(&self, record: &Record, ctx: &Context) -> Option<Arc<[u8]>> {
        if let Some(bytes) = workers::lock(&self.records).get(&record.key) {
            return Some(bytes.clone());
        }
        let path = self.folder.as_ref()?.file(record.key);
        let file = fs::File::open(&path).ok()?;
        ctx.ensure_memory(2.0 * file.metadata().ok()?.len() as f64, String::new).ok()?;
        let content = fs::read(&path).ok()?;
        let (preamble, bytes) = content.split_at(content.len().min(record.version.len() + blake3::OUT_LEN));
        if preamble != record.preamble(bytes) {
            super::folder::discard(&path, "a checksum does not match", ctx);
            return None;
        }
        // In a read-only folder the order of use is lost, and nothing is evicted there.
        let _ = file.set_modified(SystemTime::now());
        let bytes: Arc<[u8]> = bytes.into();
        self.keep(record, bytes.clone(), false, ctx);
        Some(bytes)
    }

    /// Keeps the bytes of `record` in memory, in place of the oldest if need be, and if `is_lasting` on disk too.
    pub(crate) fn keep(&self, record: &Record, bytes: Arc<[u8]>, is_lasting: bool, ctx: &Context) {
        if let Some(folder) = self.folder.as_ref().filter(|_| is_lasting) {
            let fill = |out: &mut dyn Write| {
                Ok(out.write_all(&record.preamble(&bytes)).and_then(|()| out.write_all(&bytes))?)
            };
            folder.put(record.key, &fill, ctx);
        }
        let (mut records, room) = (workers::lock(&self.records), ctx.budget() / (4 * BUDGET_SHARE));
        if bytes.len() as u64 <= room {
            records.insert(record.key, bytes);
        }
        while records.len() > MAX_ENTRIES || records.values().map(|bytes| bytes.len() as u64).sum::<u64>() > room {
            records.shift_remove_index(0);
        }
    }
}
