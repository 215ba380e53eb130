//! Results by content, so that equal resultants and equal nodes of trees are computed once.
//!
//! A [`Lazy`] remembers its factors and its expansion, so handing out the same one shares all work on it. For the same
//! reason an entry grows after it is stored, and the sizes are measured anew at each use of the cache.
//!
//! With a [`Folder`], expansions also outlast the process.

mod entry;
mod folder;
mod record;

use std::sync::{Arc, Mutex};

use indexmap::IndexMap;

pub use entry::DiskEntry;
pub use folder::{Folder, Usage};
pub use record::Record;

use crate::base::{Context, workers};
use crate::poly::{Poly, Var};
use crate::resultant::Lazy;
use crate::vertex::Vertex;

/// The cache holds at most one part in this many of the memory budget.
const BUDGET_SHARE: u64 = 4;
/// The most entries held, which keeps measuring them cheap.
const MAX_ENTRIES: usize = 512;
/// A resultant whose operands have fewer terms than this in all is not looked for on disk.
const SMALL_OPERANDS: usize = 100;

/// A hash of everything that decides the polynomial at a node of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeKey(pub blake3::Hash);

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Resultant(Poly, Poly, Var),
    Node(NodeKey),
}

/// The results used most recently. Clones share them.
#[derive(Clone, Default)]
pub struct Cache {
    /// The least recently used comes first.
    entries: Arc<Mutex<IndexMap<Key, Lazy>>>,
    /// Results that are plain bytes, the oldest first.
    records: Arc<Mutex<IndexMap<blake3::Hash, Arc<[u8]>>>>,
    folder: Option<Arc<Folder>>,
}

impl Cache {
    /// An empty cache.
    pub fn new() -> Self {
        Self::default()
    }

    /// The resultant of `f` and `g` in `var`, with whatever is already known of it.
    pub fn resultant(&self, f: Poly, g: Poly, var: Var, ctx: &Context) -> Lazy {
        let key = Key::Resultant(f.clone(), g.clone(), var.clone());
        let resultant = self.get(&key).unwrap_or_else(|| Lazy::resultant(f, g, var));
        self.store(key, resultant.clone(), ctx);
        resultant
    }

    /// The same cache, which also keeps large results in `folder`.
    pub fn with_folder(self, folder: Option<Folder>) -> Self {
        Self { folder: folder.map(Arc::new), ..self }
    }

    /// Whether there is a folder.
    pub fn has_folder(&self) -> bool {
        self.folder.is_some()
    }

    /// The place on disk of the result on `vertices` that `content` decides. If `content` is on canonical labels,
    /// `order` has the vertices in the order of those, and the result is normalised. Otherwise it is empty.
    pub fn entry(&self, content: &[&[u8]], vertices: &[Vertex], order: &[Vertex]) -> Option<DiskEntry> {
        Some(DiskEntry::new(self.folder.clone()?, content, vertices, order))
    }

    /// As [`Cache::resultant`], and the terms of the resultant and of each factor are also kept on disk.
    pub fn resultant_on_disk(&self, f: Poly, g: Poly, var: Var, ctx: &Context) -> Lazy {
        let entry = (self.has_folder() && f.len() + g.len() >= SMALL_OPERANDS).then(|| {
            let vertices = Vec::from_iter(f.vars().iter().chain(g.vars()).flat_map(Var::ends));
            let name = if let Var::Distance(i, j) = var { format!("x[{i:?},{j:?}]") } else { var.to_string() };
            self.entry(&[b"resultant", &f.fingerprint().0, &g.fingerprint().0, name.as_bytes()], &vertices, &[])
        });
        let resultant = self.resultant(f, g, var, ctx);
        match entry.flatten() {
            Some(entry) => resultant.cached_in(Arc::new(entry)),
            None => resultant,
        }
    }

    /// The polynomial of a node, if it is still held.
    pub fn node(&self, key: NodeKey) -> Option<Lazy> {
        self.get(&Key::Node(key))
    }

    /// Remembers the polynomial of a node.
    pub fn store_node(&self, key: NodeKey, poly: Lazy, ctx: &Context) {
        self.store(Key::Node(key), poly, ctx);
    }

    fn get(&self, key: &Key) -> Option<Lazy> {
        let mut entries = workers::lock(&self.entries);
        let (index, last) = (entries.get_index_of(key)?, entries.len() - 1);
        entries.move_index(index, last);
        Some(entries[last].clone())
    }

    /// Adds an entry, then drops each that is too large by itself, and the oldest until the rest fit. Terms that entries
    /// share count once for each.
    fn store(&self, key: Key, value: Lazy, ctx: &Context) {
        let (mut entries, room) = (workers::lock(&self.entries), ctx.budget() / BUDGET_SHARE);
        let bytes = |key: &Key, value: &Lazy| {
            (value.bytes() + if let Key::Resultant(f, g, _) = key { f.bytes() + g.bytes() } else { 0 }) as u64
        };
        entries.insert(key, value);
        entries.retain(|key, value| bytes(key, value) <= room);
        let mut held = 0;
        let fits = |(key, value): &(&Key, &Lazy)| {
            held += bytes(key, value);
            held <= room
        };
        let dropped = entries.len() - entries.iter().rev().take(MAX_ENTRIES).take_while(fits).count();
        entries.drain(..dropped);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Res(x − n, x + y).
    fn resultant(cache: &Cache, n: usize, ctx: &Context) -> Lazy {
        let [x, y] = ["x", "y"].map(|name| Poly::var(Var::symbol(name)));
        cache.resultant(x.sub(&Poly::integer(n), ctx).unwrap(), x.add(&y, ctx).unwrap(), Var::symbol("x"), ctx)
    }

    #[test]
    fn an_equal_resultant_comes_back_expanded() {
        let (cache, ctx) = (Cache::new(), Context::new(0));
        let expanded = resultant(&cache, 1, &ctx).expand(&ctx).unwrap();
        assert_eq!(resultant(&cache, 1, &ctx).expanded(), Some(expanded));
        assert_eq!(resultant(&cache, 2, &ctx).expand(&ctx).unwrap().to_string(), "y + 2");
    }

    #[test]
    fn an_oversized_result_goes_alone() {
        let (cache, ctx) = (Cache::new(), Context::new(0).with_budget(400_000));
        let [small, large] = [b"s", b"l"].map(|name| NodeKey(blake3::hash(name)));
        cache.store_node(small, Poly::one().into(), &ctx);
        cache.store_node(large, Poly::integer(num_bigint::BigInt::from(1) << 1_000_000).into(), &ctx);
        assert!(cache.node(small).is_some() && cache.node(large).is_none());
    }

    #[test]
    fn a_long_loop_stays_within_the_cap_and_spares_what_is_in_use() {
        let (cache, ctx) = (Cache::new(), Context::new(0).with_budget(400_000));
        let key = |n: usize| NodeKey(blake3::hash(&n.to_le_bytes()));
        cache.store_node(key(0), Poly::one().into(), &ctx);
        cache.store_node(key(1), Poly::one().into(), &ctx);
        for n in 0..2000 {
            resultant(&cache, n, &ctx);
            assert!(cache.node(key(0)).is_some());
        }
        assert!(cache.node(key(1)).is_none());
        assert!(workers::lock(&cache.entries).len() < MAX_ENTRIES);
        assert!(workers::lock(&cache.entries).values().map(Lazy::bytes).sum::<usize>() <= 100_000);
    }
}
