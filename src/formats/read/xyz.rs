//! The .xyz files of molecule viewers: the number of atoms, a line of comment, and a line for each atom with its
//! element and its coordinates. Further frames may follow.

use std::collections::BTreeMap;

use super::options::GROUP;
use super::table::Table;
use super::{Names, Result, fault};
use crate::base::Context;

pub struct Molecule {
    /// The atoms of each frame, numbered from 1.
    pub table: Table,
    /// Those of the first frame.
    pub elements: Names,
    /// The first line that has more than an element and its coordinates.
    pub longer_line: Option<usize>,
}

/// Where an atom's element and its first coordinate stand.
struct Columns {
    element: usize,
    position: usize,
}

impl Columns {
    /// An extended file's comment lists the name, the type and the width of each property. Any other has the usual
    /// ones.
    fn declared_in(comment: &str) -> Option<Self> {
        let comment = comment.to_ascii_lowercase();
        let Some((_, list)) = comment.split_once("properties=") else { return Some(Self { element: 0, position: 1 }) };
        let fields = Vec::from_iter(list.split_whitespace().next()?.trim_matches(['"', '\'']).split(':'));
        let (mut starts, mut next) = (BTreeMap::new(), 0usize);
        for property in fields.chunks(3) {
            let &[name, _, width] = property else { return None };
            let width = width.parse().ok()?;
            starts.insert((name, width), next);
            next = next.checked_add(width)?;
        }
        let start = |names: [&str; 2], width| names.iter().find_map(|&name| starts.get(&(name, width)).copied());
        Some(Self { element: start(["species", "z"], 1)?, position: start(["pos", "positions"], 3)? })
    }
}

fn count_in(line: &str) -> Option<u32> {
    line.trim().parse().ok().filter(|&count| count > 0)
}

/// Whether `text` starts with a number of atoms. A cloud of points with the same extension does not.
pub fn starts(text: &str) -> bool {
    text.trim().lines().next().and_then(count_in).is_some()
}

pub fn molecule(text: &str, ctx: &Context) -> Result<Molecule> {
    let first = text.trim().lines().next().and_then(count_in).unwrap_or(0);
    let (mut lines, is_list) = ((1..).zip(text.lines()), text.trim().lines().count() > first as usize + 2);
    let skipped = usize::from(!is_list);
    let table = Table::with_header(1, &[GROUP, "vertex", "x", "y", "z"][skipped..], ctx)?;
    let mut found = Molecule { table, elements: Names::new(), longer_line: None };
    for frame in 1usize.. {
        let Some((start, line)) = lines.find(|(_, line)| !line.trim().is_empty()) else { break };
        let count =
            count_in(line).ok_or_else(|| fault(start, "expected the end, or the number of atoms in a frame"))?;
        let columns = Columns::declared_in(lines.next().map_or("", |comment| comment.1));
        let columns = columns.ok_or_else(|| fault(start + 1, "`Properties` must list `species:S:1` and `pos:R:3`"))?;
        for atom in 1..=count {
            let missing = || fault(start, format!("{count} atoms are announced, and {} follow", atom - 1));
            let (number, line) = lines.next().ok_or_else(missing)?;
            let cells = |first: usize| line.split_whitespace().skip(first);
            let position = Vec::from_iter(cells(columns.position).take(3));
            let (Some(element), &[x, y, z]) = (cells(columns.element).next(), &position[..]) else {
                return Err(fault(number, "expected an element and three coordinates"));
            };
            found.longer_line = found.longer_line.or(cells(4).next().map(|_| number));
            found.elements.entry(atom.into()).or_insert_with(|| element.into());
            let row = [&frame.to_string(), &atom.to_string(), x, y, z];
            found.table.push_row(number, row.into_iter().skip(skipped), ctx)?;
        }
    }
    Ok(found)
}
