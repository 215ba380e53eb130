//! Lists and maps. Each knows its depth and its total size, and refuses to grow past the limits; so every walk over a
//! value, dropping it included, is bounded in stack and in time.

use std::hash::BuildHasherDefault;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use indexmap::map::{Iter, Keys, Values};
use smallvec::SmallVec;

use super::Value;
use super::hasher::KeyHasher;
use crate::base::Context;
use crate::lang::error::{Error, Result};
use crate::lang::limits;

/// Bounds on what a value holds. They do not shrink in depth when an item is replaced.
#[derive(Clone, Copy, Default)]
pub(super) struct Measure {
    depth: u32,
    items: u64,
    /// Whether a polynomial inside was unexpanded when it was put in.
    pub unexpanded: bool,
}

impl Measure {
    fn of(value: &Value) -> Self {
        match value {
            Value::List(list) => list.measure(),
            Value::Map(map) => map.measure(),
            Value::Function(function) => Self { depth: function.measure().depth, ..Self::default() },
            Value::Poly(p) => Self { unexpanded: p.expanded().is_none(), ..Self::default() },
            // A filter in a tree may hold other trees.
            Value::Tree(tree) => Self { depth: super::function::filter_depth(tree), ..Self::default() },
            _ => Self::default(),
        }
    }

    pub fn depth(self) -> u32 {
        self.depth
    }

    #[inline]
    pub fn include(&mut self, value: &Value) -> Result<()> {
        if matches!(value, Value::Bool(_) | Value::Int(_) | Value::Edge(_) | Value::String(_))
            && self.items < limits::TOTAL_ITEMS
        {
            (self.depth, self.items) = (self.depth.max(1), self.items + 1);
            return Ok(());
        }
        self.include_any(value)
    }

    fn include_any(&mut self, value: &Value) -> Result<()> {
        let inner = Self::of(value);
        if inner.depth >= limits::VALUE_DEPTH {
            return Err(Error::limit("the nesting of this value", format!("{} levels", limits::VALUE_DEPTH)));
        }
        if self.items + inner.items >= limits::TOTAL_ITEMS {
            return Err(Error::limit("this value", format!("{} items at all depths", limits::TOTAL_ITEMS)));
        }
        self.depth = self.depth.max(inner.depth + 1);
        self.items += inner.items + 1;
        self.unexpanded |= inner.unexpanded;
        Ok(())
    }

    #[inline]
    fn exclude(&mut self, value: &Value) {
        self.items -= if let Value::Int(_) = value { 1 } else { Self::of(value).items + 1 };
    }
}

/// The items of a list. A pair needs no allocation of its own.
pub type Items = SmallVec<[Value; 2]>;

#[derive(Clone, Default)]
struct Measured {
    items: Items,
    measure: Measure,
}

/// A list of values. Changing one copies it first if it is shared.
#[derive(Clone, Default)]
pub struct List(Arc<Measured>);

impl List {
    /// Fails unless a list or a map can hold `count` items.
    #[inline]
    pub(in crate::lang) fn ensure_length(count: f64) -> Result<()> {
        if count <= limits::ITEMS as f64 { Ok(()) } else { Self::refuse_length(count) }
    }

    #[cold]
    fn refuse_length(count: f64) -> Result<()> {
        let what = if count < 1e15 { format!("a list of {count} items") } else { "the length of this list".into() };
        Err(Error::limit(what, format!("{} items", limits::ITEMS)))
    }

    pub(in crate::lang) fn new(items: Vec<Value>) -> Result<Self> {
        Self::of(items.into())
    }

    #[inline]
    pub(in crate::lang) fn of(items: Items) -> Result<Self> {
        List::ensure_length(items.len() as f64)?;
        let mut measure = Measure::default();
        items.iter().try_for_each(|item| measure.include(item))?;
        Ok(Self(Arc::new(Measured { items, measure })))
    }

    /// Fails unless a list of `count` items is within the limit and the memory budget.
    pub(in crate::lang) fn ensure_room(count: f64, ctx: &Context) -> Result<()> {
        List::ensure_length(count)?;
        Ok(ctx.ensure_memory(count * size_of::<Value>() as f64, || format!("a list of {count} items"))?)
    }

    #[inline]
    pub(in crate::lang) fn push(&mut self, item: Value, ctx: &Context) -> Result<()> {
        List::ensure_length(self.len() as f64 + 1.0)?;
        let list = self.measured_mut(ctx)?;
        if list.items.len() == list.items.capacity() {
            List::ensure_room(list.items.len() as f64, ctx)?;
        }
        list.measure.include(&item)?;
        list.items.push(item);
        Ok(())
    }

    /// The items, which are copied first if they are shared.
    #[inline]
    fn measured_mut(&mut self, ctx: &Context) -> Result<&mut Measured> {
        if self.is_shared() {
            List::ensure_room(self.len() as f64, ctx)?;
        }
        Ok(Arc::make_mut(&mut self.0))
    }

    /// The item at `index`, if no one else holds the list and the item is a word or a bool. Another such may replace
    /// it.
    #[inline]
    pub(in crate::lang) fn plain_item_mut(&mut self, index: usize) -> Option<&mut Value> {
        Arc::get_mut(&mut self.0)?.items.get_mut(index).filter(|item| matches!(item, Value::Int(_) | Value::Bool(_)))
    }

    /// Whether a change would copy the list.
    pub(in crate::lang) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// Replaces the item at `index` by what `change` makes of it.
    pub(in crate::lang) fn update(
        &mut self,
        index: usize,
        change: impl FnOnce(Value) -> Result<Value>,
        ctx: &Context,
    ) -> Result<()> {
        let list = self.measured_mut(ctx)?;
        let old = std::mem::take(&mut list.items[index]);
        list.measure.exclude(&old);
        list.items[index] = change(old)?;
        list.measure.include(&list.items[index])
    }

    pub(super) fn measure(&self) -> Measure {
        self.0.measure
    }
}

impl Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0.items
    }
}

/// The memory of an entry in a map: its key, its value, its hash, and its places in the table.
const ENTRY_BYTES: usize = 2 * size_of::<Value>() + 8 + 12;

/// A map that keeps the order in which its keys were first given. Changing one copies it first if it is shared.
#[derive(Clone, Default)]
pub struct Map(Arc<Entries>);

#[derive(Clone, Default)]
struct Entries {
    items: IndexMap<Value, Value, BuildHasherDefault<KeyHasher>>,
    measure: Measure,
    /// The same under the standard hasher, which is several times slower, if a user of the library has asked for it.
    standard: OnceLock<Box<IndexMap<Value, Value>>>,
}

impl Map {
    /// An empty map with room for `count` entries, or as many as a map can have.
    pub(in crate::lang) fn with_capacity(count: usize, ctx: &Context) -> Result<Self> {
        let count = count.min(limits::ITEMS);
        Self::ensure_room(count, ctx)?;
        let items = IndexMap::with_capacity_and_hasher(count, BuildHasherDefault::new());
        Ok(Self(Arc::new(Entries { items, ..Entries::default() })))
    }

    /// Fails unless room for `count` entries is within the memory budget.
    fn ensure_room(count: usize, ctx: &Context) -> Result<()> {
        Ok(ctx.ensure_memory((count * ENTRY_BYTES) as f64, || format!("a map with room for {count} entries"))?)
    }

    #[inline(always)]
    fn entries_mut(&mut self, ctx: &Context) -> Result<&mut Entries> {
        if self.is_shared() {
            Self::ensure_room(self.0.items.capacity(), ctx)?;
        }
        let entries = Arc::make_mut(&mut self.0);
        if entries.standard.get().is_some() {
            entries.standard.take();
        }
        Ok(entries)
    }

    /// Whether a change would copy the map.
    pub(in crate::lang) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    #[inline]
    pub(in crate::lang) fn insert(&mut self, key: Value, value: Value, ctx: &Context) -> Result<()> {
        key.expand(ctx)?;
        let (length, map) = (self.len(), self.entries_mut(ctx)?);
        if length == map.items.capacity() && length >= 1 << 10 && !map.items.contains_key(&key) {
            // Growing fourfold saves a third of the rehashing.
            let more = if length < 1 << 21 { 3 * length } else { length };
            Self::ensure_room(length + more, ctx)?;
            map.items.reserve(more);
        }
        if length == limits::ITEMS && !map.items.contains_key(&key) {
            return List::ensure_length(length as f64 + 1.0);
        }
        if map.measure.items > 2 * length as u64
            && let Some(old) = map.items.get_mut(&key)
        {
            // An old list must not count together with the new one.
            map.measure.exclude(&std::mem::replace(old, value));
            return map.measure.include(old);
        }
        map.measure.include(&value)?;
        let mut with_key = map.measure;
        with_key.include(&key)?;
        match map.items.insert(key, value) {
            Some(old) => map.measure.exclude(&old),
            None => map.measure = with_key,
        }
        Ok(())
    }

    /// The value of `key`, if no one else holds the map and the value is a word or a string. Another such may replace
    /// it.
    #[inline]
    pub(in crate::lang) fn plain_value_mut(&mut self, key: &Value) -> Option<&mut Value> {
        let entries = Arc::get_mut(&mut self.0).filter(|entries| entries.standard.get().is_none())?;
        entries.items.get_mut(key).filter(|value| matches!(value, Value::Int(_) | Value::String(_)))
    }

    /// Replaces the value of `key` by what `change` makes of it, and says whether there was one.
    pub(in crate::lang) fn update(
        &mut self,
        key: &Value,
        change: impl FnOnce(Value) -> Result<Value>,
        ctx: &Context,
    ) -> Result<bool> {
        key.expand(ctx)?;
        let map = self.entries_mut(ctx)?;
        let Some(slot) = map.items.get_mut(key) else { return Ok(false) };
        map.measure.exclude(slot);
        *slot = change(std::mem::take(slot))?;
        map.measure.include(slot).map(|()| true)
    }

    pub(in crate::lang) fn find(&self, key: &Value, ctx: &Context) -> Result<Option<&Value>> {
        key.expand(ctx)?;
        Ok(self.get(key))
    }

    pub(super) fn measure(&self) -> Measure {
        self.0.measure
    }

    /// Whether the two share their entries.
    pub(in crate::lang) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.items.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.items.is_empty()
    }

    pub(crate) fn get(&self, key: &Value) -> Option<&Value> {
        self.0.items.get(key)
    }

    pub(crate) fn contains_key(&self, key: &Value) -> bool {
        self.0.items.contains_key(key)
    }

    pub(crate) fn key_at(&self, index: usize) -> Option<&Value> {
        self.0.items.get_index(index).map(|entry| entry.0)
    }

    pub(crate) fn iter(&self) -> Iter<'_, Value, Value> {
        self.0.items.iter()
    }

    pub(crate) fn keys(&self) -> Keys<'_, Value, Value> {
        self.0.items.keys()
    }

    pub(crate) fn values(&self) -> Values<'_, Value, Value> {
        self.0.items.values()
    }
}

impl Deref for Map {
    type Target = IndexMap<Value, Value>;

    fn deref(&self) -> &Self::Target {
        self.0.standard.get_or_init(|| Box::new(self.0.items.clone().into_iter().collect()))
    }
}
