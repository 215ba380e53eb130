//! OpenDocument's spreadsheets. calamine holds such a sheet as a full rectangle, which a small file can make fill the
//! memory, so they are read here.

use super::{Book, Sheet, damaged};
use crate::base::Context;
use crate::formats::read::unit::{self, Unit};
use crate::formats::read::xml::{Document, Element, Node};
use crate::formats::read::{ReadError, Result, number, trim};

/// The most rows and columns that LibreOffice has, the last of them with a filled cell.
const MAX_ROWS: usize = 1 << 24;
const MAX_COLUMNS: usize = 1 << 14;

struct Cell {
    repeats: usize,
    /// Absent for text.
    value: Option<String>,
    /// What the sheet shows.
    shown: String,
}

pub fn sheets(content: &str, ctx: &Context) -> Result<Vec<Sheet>> {
    let (mut document, mut book) = (Document::new(content, ctx), Book::default());
    let (mut line, mut row_repeats, mut column, mut cells) = (1usize, 1, 0usize, Vec::new());
    let (mut cell, mut annotations, mut paragraphs, mut size) = (None::<Cell>, 0usize, 0usize, 0usize);
    let too_large =
        || ReadError::File(format!("a sheet is past the limit of {MAX_ROWS} rows and {MAX_COLUMNS} columns"));
    while let Some(node) = document
        .next()
        .map_err(|fault| if let ReadError::Line { problem, .. } = fault { damaged(problem) } else { fault })?
    {
        let shown = cell.as_mut().filter(|_| annotations == 0).map(|cell| &mut cell.shown);
        match (node, shown) {
            (Node::Text(text), Some(shown)) if paragraphs > 0 => *shown += &text,
            (Node::Text(_), _) => {}
            (Node::Open(element), shown) => match (element.name(), shown) {
                ("table", _) => (line, _) = (1, book.begin(element.get("name").unwrap_or_default())?),
                ("table-row", _) => (row_repeats, column, size) = (count(&element, "number-rows-repeated")?, 0, 0),
                ("table-cell" | "covered-table-cell", _) => cell = Some(Cell::new(&element)?),
                ("annotation", _) => annotations += 1,
                ("p", Some(shown)) => (paragraphs, _) = (1, shown.extend((!shown.is_empty()).then_some('\n'))),
                ("line-break", Some(shown)) => shown.push('\n'),
                ("s" | "tab", Some(shown)) => shown.push(' '),
                _ => {}
            },
            (Node::Close(name), _) => match &*name {
                "annotation" => annotations = annotations.saturating_sub(1),
                "p" => paragraphs = 0,
                "table-cell" | "covered-table-cell" => {
                    let Some(cell) = cell.take() else { continue };
                    let (end, text) = (column.saturating_add(cell.repeats), cell.text());
                    size = size.saturating_add(text.len().saturating_mul(end - column));
                    if !text.is_empty() {
                        if end > MAX_COLUMNS || size > super::MAX_TABLE_BYTES {
                            return Err(too_large());
                        }
                        cells.extend((column..end).map(|column| (column, text.clone())));
                    }
                    column = end;
                }
                "table-row" => {
                    let end = line.saturating_add(row_repeats);
                    if !cells.is_empty() {
                        if end > MAX_ROWS {
                            return Err(too_large());
                        }
                        (line..end).try_for_each(|line| book.add_row(line, &cells, ctx))?;
                    }
                    (line, cells) = (end, Vec::new());
                }
                _ => {}
            },
        }
    }
    Ok(book.sheets)
}

fn count(element: &Element, name: &str) -> Result<usize> {
    element.get(name).map_or(Ok(1), |text| text.parse().map_err(damaged))
}

impl Cell {
    fn new(element: &Element) -> Result<Self> {
        let value = match element.get("value-type").as_deref() {
            Some("float" | "percentage" | "currency") => {
                element.get("value").map(|text| text.parse().map(number::of_float).map_err(damaged)).transpose()?
            }
            Some("date") => element.get("date-value"),
            Some("boolean") => element.get("boolean-value"),
            _ => None,
        };
        Ok(Self { repeats: count(element, "number-columns-repeated")?, value, shown: String::new() })
    }

    fn text(self) -> String {
        let shown = trim(&self.shown);
        match (self.value, Unit::known(unit::split(shown).1)) {
            // A formula that has failed keeps the value 0.
            (Some(_), _) if shown.starts_with("Err:") || shown.starts_with('#') && !shown.starts_with("##") => {
                shown.into()
            }
            (Some(value), Some(unit)) => format!("{value} {}", unit.name),
            (value, _) => value.unwrap_or_else(|| shown.into()),
        }
    }
}
