//! From what a file calls its vertices to the vertices themselves.
//!
//! Digits with no leading zero are a number, and all else is a name. So a label means the same in every file.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::guard::{GUARD, is_name, unguarded, written};
use super::number::{is_number, is_plain_whole, whole};
use super::{Layout, Options, Result, fault, pace, quoted, trim};
use crate::base::Context;
use crate::graph::{Edge, Vertex};

/// A vertex as a line of the file calls it.
#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub line: usize,
    pub text: &'a str,
}

/// How the labels of one file are read.
#[derive(Debug, Default)]
pub struct Naming {
    /// Whether all are whole numbers, so that `3.0` is one too. Programs that hold tables as floats write it so.
    are_numbers: bool,
    /// The vertices that the argument `names` puts in the place of some labels.
    given: FxHashMap<Vertex, Vertex>,
    /// The vertex of each label, unless all are plain numbers. It is quicker to look up than to make.
    known: FxHashMap<Box<str>, Vertex>,
    /// Whether a name has other characters than ASCII's.
    pub has_accents: bool,
}

/// Where the labels of a file come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    /// The ends of edges, among which a lone name may be a mistyped number.
    Ends,
    /// A list of the vertices.
    Declared,
}

impl Naming {
    /// The way to read the vertices that a file has `declared`, if any, and the `ends` of its edges.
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
        if options.names.is_none() && labels.clone().all(|label| is_plain_whole(label.text)) {
            return Ok(Self::default());
        }
        let mut uses: IndexMap<&str, (Label, usize), FxBuildHasher> = IndexMap::default();
        for label in labels {
            pace(uses.len(), ctx)?;
            uses.entry(label.text).or_insert((label, 0)).1 += 1;
        }
        let is_told = options.layout == Some(Layout::NamedEdges);
        if !is_told && options.names.is_none() {
            ensure_no_slip(&Vec::from_iter(uses.values().copied()), origin)?;
        }
        let numbers: Option<FxHashSet<u64>> = uses.keys().map(|text| written_number(text)).collect();
        // A list of the vertices that has both `1` and `1.0` means two.
        let are_numbers = numbers.is_some_and(|numbers| origin == Labels::Ends || numbers.len() == uses.len());
        let has_accents = uses.keys().any(|text| !text.is_ascii());
        let mut naming = Self { are_numbers: are_numbers && !is_told, has_accents, ..Self::default() };
        for (&vertex, name) in options.names.iter().flatten() {
            let text = &written(vertex, name);
            naming.given.insert(naming.own_vertex(Label { line: 1, text })?, vertex);
        }
        let taken: FxHashSet<Vertex> = naming.given.values().copied().collect();
        let mut vertices = FxHashSet::default();
        for &(label, _) in uses.values() {
            let own = naming.own_vertex(label)?;
            if taken.contains(&own) && !naming.given.contains_key(&own) {
                let problem =
                    format!("{} is not among `names`, which give the vertex {own} to another", quoted(label.text));
                return Err(fault(label.line, problem));
            }
            vertices.insert(own);
            naming.known.insert(label.text.into(), naming.given.get(&own).copied().unwrap_or(own));
        }
        notes.extend(look_alikes(vertices.iter().chain(naming.given.keys()).copied()));
        Ok(naming)
    }

    /// The vertex of one of the labels.
    pub fn vertex(&self, label: Label) -> Result<Vertex> {
        if let Some(&vertex) = self.known.get(label.text) {
            return Ok(vertex);
        }
        let own = self.own_vertex(label)?;
        Ok(self.given.get(&own).copied().unwrap_or(own))
    }

    fn own_vertex(&self, Label { line, text }: Label) -> Result<Vertex> {
        let number = match text {
            _ if is_plain_whole(text) => Vertex::of_digits(text),
            _ if self.are_numbers => written_number(text).and_then(|number| Vertex::of_digits(&number.to_string())),
            _ => None,
        };
        number.map_or_else(|| Vertex::named(&name(text)), Ok).map_err(|limit| fault(line, limit))
    }

    /// The vertices of `labels`, which must all differ.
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
        let vertex = |text| self.vertex(Label { line, text });
        Ok(Edge::new(vertex(ends[0])?, vertex(ends[1])?).ok())
    }
}

/// Refuses a label that is more likely a fault than a name. Each comes with the number of its uses.
fn ensure_no_slip(uses: &[(Label, usize)], origin: Labels) -> Result<()> {
    let all: usize = uses.iter().map(|(_, count)| count).sum();
    let numbered: usize = uses.iter().filter(|(label, _)| is_number(label.text)).map(|(_, count)| count).sum();
    for &(Label { line, text }, count) in uses.iter().filter(|(label, _)| !label.text.starts_with(GUARD)) {
        let rule = if origin == Labels::Ends && count == 1 && all <= 2 * numbered && !is_number(text) {
            "unless it is a name among numbers"
        } else if !is_name(text) && !is_plain_whole(text) && whole(text).is_none() {
            "which is a name or a whole number from 0"
        } else {
            continue;
        };
        let advice = match origin {
            Labels::Ends => format!("; {} takes it for a name", Layout::NamedEdges),
            Labels::Declared => "; an apostrophe before it makes it a name".into(),
        };
        return Err(fault(line, format!("{} is not a vertex, {rule}{advice}", quoted(text))));
    }
    Ok(())
}

/// The whole number that a program means by `3`, `3.0`, `3,0` or `3e+00`. `03` and `1E03` are codes.
fn written_number(text: &str) -> Option<u64> {
    whole(text).filter(|_| is_plain_whole(text) || text.contains(['.', ',', '+']))
}

/// The name in `text`. Unless it is guarded, each accent is joined to its letter, as only some systems store it.
fn name(text: &str) -> Cow<'_, str> {
    match unguarded(text) {
        bare if bare.len() < text.len() || bare.is_ascii() => bare.into(),
        bare => bare.nfc().collect::<String>().into(),
    }
}

/// A note on two labels that differ only in letter case, width, blanks, a full stop or leading zeros.
fn look_alikes(vertices: impl Iterator<Item = Vertex>) -> Option<String> {
    let folded = |text: &str| {
        let letters = text.trim_start_matches('0').nfkc().filter(|c| !". _".contains(*c));
        letters.flat_map(char::to_lowercase).collect::<String>()
    };
    let mut labels = Vec::from_iter(vertices.map(|vertex| (folded(&vertex.text()), vertex)));
    labels.sort_unstable();
    labels.dedup();
    let pair = labels.windows(2).find(|pair| pair[0].0 == pair[1].0 && pair[0].1.text() != pair[1].1.text())?;
    let [a, b] = [0, 1].map(|at| quoted(&pair[at].1.text()));
    Some(format!("{a} and {b} look alike, but are taken for different points"))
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
