//! Rows of CSV that spreadsheets, and crt's own readers, take as they are meant.

use num_rational::BigRational;

use super::digits::terminating;
use super::read::MAX_DIGITS;
use super::read::guard::needs_quotes;

/// Adds a row to `text`.
pub fn push_row(text: &mut String, cells: impl IntoIterator<Item = impl AsRef<str>>) {
    for (column, cell) in cells.into_iter().enumerate() {
        let cell = cell.as_ref();
        text.extend((column > 0).then_some(','));
        if needs_quotes(cell) {
            text.extend(["\"", &cell.replace('"', "\"\""), "\""]);
        } else {
            text.push_str(cell);
        }
    }
    text.push('\n');
}

/// A number exactly: as a decimal if that ends, and otherwise as a fraction. Absent if it is too long to be read back.
pub fn number(value: &BigRational) -> Option<String> {
    // Each decimal digit holds less than four bits.
    if value.numer().bits() + value.denom().bits() > 4 * MAX_DIGITS as u64 {
        return None;
    }
    let is_short = |text: &String| text.len() <= MAX_DIGITS;
    terminating(value).filter(is_short).or_else(|| Some(value.to_string())).filter(is_short)
}
