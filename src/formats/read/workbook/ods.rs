//! OpenDocument's spreadsheets. calamine holds such a sheet as a full rectangle, which a small file can make fill the
//! memory, so they are read here.

use num_traits::ToPrimitive;

use super::{Book, Sheet, Shown, UNCOMPUTED, damaged};
use crate::base::Context;
use crate::formats::read::number::Notation;
use crate::formats::read::unit::{self, Unit};
use crate::formats::read::xml::{Document, Element, Node};
use crate::formats::read::{ReadError, Result, has_letter, trim};

/// The most rows and columns that LibreOffice has, the last of them with a filled cell.
const MAX_ROWS: usize = 1 << 24;
const MAX_COLUMNS: usize = 1 << 14;

struct Cell {
    repeats: usize,
    number: Option<f64>,
    /// That of a date or a truth.
    value: Option<String>,
    is_formula: bool,
    /// Whether it has a text, be that empty.
    has_paragraph: bool,
    /// What the sheet shows.
    shown: String,
}

pub fn sheets(content: &str, ctx: &Context) -> Result<Vec<Sheet>> {
    let (mut document, mut book) = (Document::new(content, ctx), Book::default());
    let (mut line, mut row_repeats, mut column, mut cells) = (1usize, 1, 0usize, Vec::new());
    let (mut cell, mut annotations, mut paragraphs, mut size) = (None::<Cell>, 0usize, 0usize, 0usize);
    let (mut style, mut hiding_styles) = (None, Vec::new());
    let has_scales = content.contains("display-factor");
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
                ("style", _) => style = element.get("name"),
                ("table-properties", _) if element.get("display").is_some_and(|it| it == "false") => {
                    hiding_styles.extend(style.take());
                }
                ("table", _) => {
                    let is_hidden = element.get("style-name").is_some_and(|name| hiding_styles.contains(&name));
                    book.begin(element.get("name").unwrap_or_default(), is_hidden)?;
                    line = 1;
                }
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
                "p" => {
                    paragraphs = 0;
                    cell.iter_mut().for_each(|cell| cell.has_paragraph |= annotations == 0);
                }
                "table-cell" | "covered-table-cell" => {
                    let Some(cell) = cell.take() else { continue };
                    let (end, text) = (column.saturating_add(cell.repeats), cell.text(has_scales));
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
        let kind = element.get("value-type");
        let (number, value) = match kind.as_deref() {
            Some("float" | "percentage" | "currency") => (element.get("value"), None),
            Some("date") => (None, element.get("date-value")),
            Some("boolean") => (None, element.get("boolean-value")),
            _ => (None, None),
        };
        let number = number.map(|text| text.parse().map_err(damaged)).transpose()?;
        let is_formula = element.get("formula").is_some();
        Ok(Self {
            repeats: count(element, "number-columns-repeated")?,
            number,
            value,
            is_formula,
            shown: String::new(),
            has_paragraph: false,
        })
    }

    fn text(self, has_scales: bool) -> String {
        let shown = trim(&self.shown);
        match self.number {
            // A formula that has failed keeps the value 0.
            _ if shown.starts_with("Err:") || shown.starts_with('#') && !shown.starts_with("##") => shown.into(),
            Some(number) => addition(number, shown, has_scales).text(number),
            None if self.is_formula && !self.has_paragraph && self.value.is_none() => UNCOMPUTED.into(),
            None => self.value.unwrap_or_else(|| shown.into()),
        }
    }
}

/// What the text that is `shown` adds to the `number` of its cell, in a workbook whose formats may divide by thousands.
fn addition(number: f64, shown: &str, has_scales: bool) -> Shown {
    let (digits, word) = unit::split(shown);
    let Some(unit) = Unit::known(word) else {
        let has_words = has_letter(&shown.replace("E+", "").replace("E-", "")) || shown.contains('°');
        return if has_words { Shown::Unknown } else { Shown::Bare };
    };
    let measure = |thousands| Shown::Measure { unit: unit.name.into(), thousands };
    if !has_scales {
        return measure(0);
    }
    // The text is rounded, at worst to a whole number, and `1.500` has two readings.
    let decimals = [Notation::POINT, Notation::COMMA].map(|notation| notation.number(digits).ok()?.to_f64());
    let readings = decimals.into_iter().chain([digits.replace(['.', ','], "").parse().ok()]).flatten();
    let is_shown =
        |thousands: u32| readings.clone().any(|it| (it - number / 1000f64.powi(thousands as i32)).abs() <= 0.5);
    match Vec::from_iter((0..4).filter(|&thousands| is_shown(thousands)))[..] {
        _ if number == 0.0 => measure(0),
        [thousands] => measure(thousands),
        _ => Shown::Unknown,
    }
}
