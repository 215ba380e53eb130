//! From what a file calls its vertices to their numbers.
//!
//! Numbers stay as they are, unless one is 0. Names are numbered in order of first appearance.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use unicode_normalization::UnicodeNormalization;

use super::guard::{GUARD, unguarded};
use super::number::{is_gap, is_number, vertex};
use super::options::Names;
use super::{Layout, Options, Result, fault, has_digit, is_error_value, listed, pace, quoted, trim};
use crate::base::Context;
use crate::graph::{Edge, Vertex};

/// A vertex as a line of the file calls it.
#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub line: usize,
    pub text: &'a str,
}

#[derive(Debug)]
pub enum Numbering {
    Numbers { shift: Vertex },
    Names(FxHashMap<String, Vertex>),
}

impl Default for Numbering {
    fn default() -> Self {
        Self::Numbers { shift: 0 }
    }
}

/// Where the labels of a file come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    /// The ends of edges, among which a lone name may be a mistyped number.
    Ends,
    /// A list of the vertices.
    Declared,
}

impl Numbering {
    /// The numbering of the vertices that a file has `declared`, if any, and of the `ends` of its edges.
    pub fn of_edges<'a>(
        declared: &[Label<'a>],
        ends: impl Iterator<Item = Label<'a>> + Clone,
        options: &Options,
        notes: &mut Vec<String>,
        ctx: &Context,
    ) -> Result<Self> {
        let origin = if declared.is_empty() { Labels::Ends } else { Labels::Declared };
        Self::new(declared.iter().copied().chain(ends), origin, options, notes, ctx)
    }

    pub fn new<'a>(
        labels: impl Iterator<Item = Label<'a>> + Clone,
        origin: Labels,
        options: &Options,
        notes: &mut Vec<String>,
        ctx: &Context,
    ) -> Result<Self> {
        let are_names = options.layout == Some(Layout::NamedEdges) || options.names.is_some();
        let first_zero = labels
            .clone()
            .try_fold(None, |zero, label| Some(zero.or((vertex(label.text)? == 0).then_some(label.line))));
        if let Some(zero) = first_zero.filter(|_| !are_names) {
            notes.extend(zero.map(|line| format!("it counts vertices from 0 (line {line}), so 1 is added to each")));
            return Ok(Self::Numbers { shift: zero.is_some().into() });
        }
        let mut uses: IndexMap<Cow<str>, (Label, usize), FxBuildHasher> = IndexMap::default();
        for label in labels {
            pace(uses.len(), ctx)?;
            uses.entry(composed(label.text)).or_insert((label, 0)).1 += 1;
        }
        if !are_names {
            let (mut named, mut numbered) = (0, 0);
            uses.iter()
                .for_each(|(name, (_, count))| *(if is_number(name) { &mut numbered } else { &mut named }) += count);
            for (name, &(Label { line, .. }, count)) in
                uses.iter().filter(|(_, (label, _))| !label.text.starts_with(GUARD))
            {
                let is_lone = origin == Labels::Ends && count == 1 && named <= numbered && !is_number(name);
                if is_lone || !is_name(name) && vertex(name).is_none() {
                    let rule = format!("which is a name or a whole number from 0 to {}", Vertex::MAX);
                    let rule = if is_lone { "unless it is a name among numbers" } else { &rule };
                    let advice = if origin == Labels::Ends {
                        format!("; {} takes it for a name", Layout::NamedEdges)
                    } else {
                        String::new()
                    };
                    return Err(fault(line, format!("{} is not a vertex, {rule}{advice}", quoted(name))));
                }
            }
        }
        let mut numbers: FxHashMap<String, Vertex> =
            options.names.iter().flatten().map(|(&number, name)| (name.nfc().collect(), number)).collect();
        let (mut last, mut new) = (numbers.values().copied().max().unwrap_or(0), Vec::new());
        for (name, &(Label { line, .. }, _)) in &uses {
            if !numbers.contains_key(&**name) {
                last = last
                    .checked_add(1)
                    .ok_or_else(|| fault(line, format!("no number is left for {}", quoted(name))))?;
                numbers.insert(name.to_string(), last);
                new.push((name, last));
            }
        }
        let examples = listed(new.iter().map(|(name, number)| format!("{} is {number}", quoted(name))));
        match options.names {
            _ if new.is_empty() => {}
            Some(_) => notes.push(format!("the points that are not among `names` get new numbers: {examples}")),
            None => notes.push(format!(
                "the points are numbered in order of first appearance: {examples}. `read_names` gives the names, \
                 and `names` passes them to the reader of another file"
            )),
        }
        notes.extend(look_alikes(numbers.iter()));
        Ok(Self::Names(numbers))
    }

    /// The number of one of the labels.
    pub fn vertex(&self, Label { line, text }: Label) -> Result<Vertex> {
        match self {
            Self::Numbers { shift } => vertex(text).and_then(|number| number.checked_add(*shift)),
            Self::Names(numbers) => numbers.get(&*composed(text)).copied(),
        }
        .ok_or_else(|| fault(line, format!("the vertex {} is too large to shift by 1", quoted(text))))
    }

    /// The numbers of `labels`, which must all differ.
    pub fn distinct(&self, labels: &[Label]) -> Result<Vec<Vertex>> {
        let mut lines = FxHashMap::default();
        let number = |label: &Label| {
            let vertex = self.vertex(*label)?;
            match lines.insert(vertex, label.line) {
                Some(first) => {
                    Err(fault(label.line, format!("the point {} is on line {first} already", quoted(label.text))))
                }
                None => Ok(vertex),
            }
        };
        labels.iter().map(number).collect()
    }

    /// The edge between two labels, or nothing if they are the same vertex.
    pub fn edge(&self, line: usize, ends: [&str; 2]) -> Result<Option<Edge>> {
        let [a, b] = ends.map(|text| self.vertex(Label { line, text }));
        Ok(Edge::new(a?, b?).ok())
    }

    /// What the file calls each vertex. One that counts them has `vertices`.
    pub fn names(self, vertices: impl Iterator<Item = Vertex>) -> Names {
        match self {
            Self::Numbers { shift } => {
                let mut names = Names::new();
                for vertex in vertices {
                    names.entry(vertex).or_insert_with(|| vertex.saturating_sub(shift).to_string());
                }
                names
            }
            Self::Names(numbers) => numbers.into_iter().map(|(name, number)| (number, name)).collect(),
        }
    }

    pub fn is_ascii(&self) -> bool {
        match self {
            Self::Numbers { .. } => true,
            Self::Names(numbers) => numbers.keys().all(|name| name.is_ascii()),
        }
    }
}

/// Whether `text` is no number, faulty or not, and no mark for a missing value.
pub fn is_name(text: &str) -> bool {
    let is_numeric = has_digit(text) && !text.contains(char::is_alphabetic) || is_number(text);
    // `x` and `Na` are names more often than gaps.
    let is_missing = is_gap(text) && !matches!(text, "x" | "X" | "Na") || is_error_value(text);
    !is_numeric && !is_missing && text.contains(char::is_alphanumeric)
}

/// `text` with each accent joined to its letter, as some systems store it and others do not.
fn composed(text: &str) -> Cow<'_, str> {
    let text = unguarded(text);
    if text.is_ascii() { text.into() } else { text.nfc().collect::<String>().into() }
}

/// A note on two names that differ only in letter case, width, blanks or a full stop.
fn look_alikes<'a>(names: impl Iterator<Item = (&'a String, &'a Vertex)>) -> Option<String> {
    let folded =
        |name: &str| name.nfkc().filter(|c| !". _".contains(*c)).flat_map(char::to_lowercase).collect::<String>();
    let mut names: Vec<_> = names.map(|(name, number)| (folded(name), number, name)).collect();
    names.sort_unstable();
    let pair = names.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
    Some(format!("{} and {} look alike, but are taken for different points", quoted(pair[0].2), quoted(pair[1].2)))
}

/// The two ends in a text such as `1-2`, `A--B`, `(1, 2)`, `1 2` or `x[1,2]`.
pub fn ends(text: &str) -> Option<[&str; 2]> {
    const JOINTS: [&str; 14] = ["\t", ";", "|", ",", "<->", "--", "->", "↔", "→", " - ", " – ", " ", "-", "–"];
    let inside = text.strip_prefix("x[").or_else(|| text.strip_prefix(['(', '[', '{']));
    let text = trim(inside.and_then(|inside| inside.strip_suffix([')', ']', '}'])).unwrap_or(text));
    let joint = JOINTS.iter().find(|joint| text.contains(**joint))?;
    let mut pieces = text.split(joint).map(|piece| trim(piece).trim_matches(['"', '\'']));
    // Blanks come in runs, and a spreadsheet leaves empty cells; but a dash with nothing before it is a sign.
    let mut next = || pieces.find(|piece| !piece.is_empty() || joint.contains(['-', '–']));
    let ends = [next()?, next()?];
    (next().is_none() && !ends.contains(&"") && !is_number(&text.replace([',', ' '], ";"))).then_some(ends)
}
