//! Excel's workbooks, cell by cell, so that a far corner of a sheet costs no memory.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use rustc_hash::FxHashSet;

use super::number_format::NumberFormat;
use super::{Book, Sheet, Shown, UNCOMPUTED, damaged};
use crate::base::Context;
use crate::formats::read::Result;

/// `settings` is the text of the part that lists the sheets.
pub fn sheets(bytes: &[u8], settings: &str, ctx: &Context) -> Result<Vec<Sheet>> {
    let (mut workbook, mut book) = (Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, Book::default());
    // A program that computes nothing asks for this, and stores 0 or no value for each formula.
    let awaits_computing = ["1", "true"].iter().any(|yes| settings.contains(&format!("fullCalcOnLoad=\"{yes}\"")));
    let worksheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    for calamine::Sheet { name, visible, .. } in Vec::from_iter(worksheets.cloned()) {
        let mut formulas = FxHashSet::default();
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = reader.next_formula().map_err(damaged)? {
            ctx.check()?;
            formulas.extend((!cell.get_value().is_empty()).then(|| cell.get_position()));
        }
        drop(reader);
        let mut reader = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        let format_of = |style: &calamine::Style| Some(NumberFormat::of(&style.number_format.as_ref()?.format_code));
        let formats = Vec::from_iter(reader.styles().iter().map(format_of));
        book.begin(name.clone(), visible != SheetVisible::Visible)?;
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
            let is_blank = match cell.get_value() {
                DataRef::Empty => true,
                &DataRef::Float(number) => awaits_computing && number == 0.0,
                _ => false,
            };
            let text = match is_blank && formulas.contains(&(row, column)) {
                true => UNCOMPUTED.into(),
                false => text(cell.get_value(), formats.get(style).and_then(Option::as_ref)),
            };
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

fn text(value: &DataRef, format: Option<&NumberFormat>) -> String {
    let measure = |number: f64| format.map_or(Shown::Bare, |format| format.shown(number)).text(number);
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => measure(*number as f64),
        DataRef::Float(number) => measure(*number),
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
