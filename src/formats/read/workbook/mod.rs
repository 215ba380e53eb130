//! The sheets of an .xlsx or an .ods file, as tables of text. A row's number serves as its line.
//!
//! A number is the shortest decimal that the cell's float rounds from, which is what was typed. A date stays a date,
//! so one that a spreadsheet has made of `1-2` is refused by the readers.

mod number_format;
mod ods;
mod xlsx;

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::doubt::{ODD_FORMAT, UNCOMPUTED};
use super::table::Table;
use super::{ReadError, Result, number};
use crate::base::Context;

pub const MAGIC: &[u8] = b"PK\x03\x04";
/// The most bytes in all the parts of a workbook once they are unpacked.
const MAX_UNPACKED: u64 = 1_000_000_000;
/// The most bytes in all its tables, where a few bytes of the file can repeat a cell many times.
const MAX_TABLE_BYTES: usize = 500_000_000;
const MAX_SHEETS: usize = 1000;

pub struct Sheet {
    pub name: String,
    pub table: Table,
    pub is_hidden: bool,
}

/// What a cell's format adds to its number.
enum Shown {
    Bare,
    /// A unit, in which the number is shown divided by 1,000 so many times.
    Measure {
        unit: String,
        thousands: u32,
    },
    Unknown,
}

impl Shown {
    fn text(&self, value: f64) -> String {
        match self {
            Self::Bare => number::of_float(value),
            Self::Measure { unit, thousands } => {
                // Moving the point of the shortest decimal rounds nothing.
                let scaled = format!("{value}e-{}", 3 * u64::from(*thousands)).parse().unwrap_or(value);
                format!("{} {unit}", number::of_float(scaled))
            }
            Self::Unknown => format!("{ODD_FORMAT}{}", number::of_float(value)),
        }
    }
}

pub fn sheets(bytes: &[u8], ctx: &Context) -> Result<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The sizes that an archive declares may be false, so each part is unpacked and counted.
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        loop {
            ctx.check()?;
            match io::copy(&mut part.by_ref().take(1 << 20), &mut io::sink()).map_err(damaged)? {
                0 => break,
                count => unpacked += count,
            }
            if unpacked > MAX_UNPACKED {
                return Err(ReadError::File(format!("it unpacks past the limit of {MAX_UNPACKED} bytes")));
            }
        }
    }
    ctx.ensure_memory(4.0 * unpacked as f64, || "this workbook".into())?;
    let mut text_of = |name| archive.by_name(name).ok().map(io::read_to_string).transpose().map_err(damaged);
    match text_of("content.xml")? {
        Some(content) => ods::sheets(&content, ctx),
        None => xlsx::sheets(bytes, &text_of("xl/workbook.xml")?.unwrap_or_default(), ctx),
    }
}

fn damaged(problem: impl std::fmt::Display) -> ReadError {
    let problem: String = problem.to_string().chars().take(200).collect();
    ReadError::File(format!("it is not a whole .xlsx or .ods workbook ({problem})"))
}

/// The sheets read so far.
#[derive(Default)]
struct Book {
    sheets: Vec<Sheet>,
    /// The bytes of all but the last.
    bytes: usize,
    /// The cells added to the last, even those that it has not kept.
    cells: usize,
}

impl Book {
    fn begin(&mut self, name: String, is_hidden: bool) -> Result<()> {
        if self.sheets.len() == MAX_SHEETS {
            return Err(ReadError::File(format!("it is past the limit of {MAX_SHEETS} sheets")));
        }
        self.bytes += self.sheets.last().map_or(0, |sheet| sheet.table.size());
        self.sheets.push(Sheet { name, table: Table::default(), is_hidden });
        Ok(())
    }

    /// Adds a row to the last sheet. Its cells come with their columns, ascending.
    fn add_row(&mut self, line: usize, cells: &[(usize, String)], ctx: &Context) -> Result<()> {
        let Some(Sheet { table, .. }) = self.sheets.last_mut() else { return Ok(()) };
        for (column, text) in cells {
            let empty = column.checked_sub(table.column()).ok_or_else(|| damaged("its cells are out of order"))?;
            self.cells += empty + 1;
            if (self.bytes + table.size()).max(self.cells) > MAX_TABLE_BYTES {
                return Err(ReadError::File(format!("its sheets are past the limit of {MAX_TABLE_BYTES} bytes")));
            }
            std::iter::repeat_n("", empty).chain([&**text]).try_for_each(|cell| table.push(cell, ctx))?;
        }
        table.end_sheet_row(line);
        Ok(())
    }
}
