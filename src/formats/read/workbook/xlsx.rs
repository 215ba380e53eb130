//! Excel's workbooks, cell by cell, so that a far corner of a sheet costs no memory.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::{Book, Sheet, damaged};
use crate::base::Context;
use crate::formats::read::unit::Unit;
use crate::formats::read::{Result, number, trim};

pub fn sheets(bytes: &[u8], ctx: &Context) -> Result<Vec<Sheet>> {
    let (mut workbook, mut book) = (Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, Book::default());
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    for name in worksheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        let unit_of = |style: &calamine::Style| shown_unit(&style.number_format.as_ref()?.format_code);
        let units: Vec<Option<String>> = reader.styles().iter().map(unit_of).collect();
        book.begin(name.clone())?;
        let (mut line, mut cells, mut size) = (0, Vec::new(), 0);
        while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            ctx.check()?;
            let (row, column) = cell.get_position();
            if row as usize + 1 < line {
                return Err(damaged("its rows are out of order"));
            } else if row as usize + 1 > line {
                book.add_row(line, &std::mem::take(&mut cells), ctx)?;
                (line, size) = (row as usize + 1, 0);
            }
            let text = text(cell.get_value(), units.get(style).and_then(Option::as_deref));
            size += text.len();
            if size > super::MAX_TABLE_BYTES {
                return Err(damaged("a row is too long"));
            }
            cells.extend((!text.is_empty()).then_some((column as usize, text)));
        }
        book.add_row(line, &cells, ctx)?;
    }
    Ok(book.sheets)
}

fn text(value: &DataRef, unit: Option<&str>) -> String {
    let measure = |number: String| unit.map_or(number.clone(), |unit| format!("{number} {unit}"));
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => measure(number.to_string()),
        DataRef::Float(number) => measure(number::of_float(*number)),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Error(error) => error.to_string(),
        // The last day that Excel knows is 2,958,465.
        DataRef::DateTime(date) if !(0.0..3e6).contains(&date.as_f64()) => "#NUM!".into(),
        DataRef::DateTime(date) => match date.to_ymd_hms_milli() {
            (.., hour, minute, second, _) if date.as_f64() < 1.0 => format!("{hour:02}:{minute:02}:{second:02}"),
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
    }
}

/// The unit that a format such as `0.00 "cm"` shows after a number.
fn shown_unit(format: &str) -> Option<String> {
    let positive = format.split(';').next()?;
    let suffix = positive
        [positive.rfind(['0', '#', '?']).map(|at| at + 1).or(positive.starts_with("General").then_some(7))?..]
        .replace(['"', '\\'], "");
    Unit::known(trim(&suffix)).map(|unit| unit.name.into())
}
