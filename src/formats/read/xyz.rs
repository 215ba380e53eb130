//! The .xyz files of molecule viewers: the number of atoms, a line of comment, and a line for each atom with its
//! element and its coordinates. Further frames may follow.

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
        lines.next();
        for atom in 1..=count {
            let missing = || fault(start, format!("{count} atoms are announced, and {} follow", atom - 1));
            let (number, line) = lines.next().ok_or_else(missing)?;
            let cells: Vec<&str> = line.split_whitespace().take(5).collect();
            let [element, x, y, z, ..] = cells[..] else {
                return Err(fault(number, "expected an element and three coordinates"));
            };
            found.longer_line = found.longer_line.or((cells.len() > 4).then_some(number));
            found.elements.entry(atom.into()).or_insert_with(|| element.into());
            let row = [&frame.to_string(), &atom.to_string(), x, y, z];
            found.table.push_row(number, row.into_iter().skip(skipped), ctx)?;
        }
    }
    Ok(found)
}
