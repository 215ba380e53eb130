//! The apostrophe that keeps a cell text, as it does when typed into a spreadsheet, and the quotes that keep it whole.

use std::borrow::Cow;

use unicode_normalization::is_nfc;

use super::number::{is_gap, is_number, is_plain_whole};
use super::{has_digit, is_error_value, trim};
use crate::graph::Vertex;

/// What stands before a text that a spreadsheet, or this reader, would take for something else.
pub const GUARD: char = '\'';

/// Whether `text` needs the guard, since it begins as a formula, a number, a date or a guard does, or has blanks around
/// it.
pub fn needs_guard(text: &str) -> bool {
    text.starts_with(|c: char| "=+-−@.#'".contains(c) || c.is_ascii_digit()) || trim(text) != text || is_date(text)
}

/// Whether `text` is a month before a number, as `SEPT2` is, which a spreadsheet makes a date.
fn is_date(text: &str) -> bool {
    const MONTHS: &str = "january february march april may june july august september october november december";
    let Some((word, rest)) = text.find(|c: char| !c.is_ascii_alphabetic()).map(|at| text.split_at(at)) else {
        return false;
    };
    let is_start = |month: &str| month.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    word.len() >= 3 && has_digit(rest) && !rest.contains(char::is_alphabetic) && MONTHS.split(' ').any(is_start)
}

/// Whether `text` is no number, faulty or not, and no mark for a missing value.
pub fn is_name(text: &str) -> bool {
    let is_numeric = has_digit(text) && !text.contains(char::is_alphabetic) || is_number(text);
    // `x` and `Na` are names more often than gaps.
    let is_missing = is_gap(text) && !matches!(text, "x" | "X" | "Na") || is_error_value(text);
    !is_numeric && !is_missing && text.contains(char::is_alphanumeric)
}

/// The name of a vertex, with the guard if it would otherwise not be read as that name.
pub fn guarded(name: &str) -> Cow<'_, str> {
    if is_name(name) && !needs_guard(name) && is_nfc(name) { name.into() } else { always_guarded(name) }
}

/// The name with the guard, unless the two would look like a text in single quotes.
pub fn always_guarded(name: &str) -> Cow<'_, str> {
    let text = format!("{GUARD}{name}");
    if unguarded(&text) == name { text.into() } else { name.into() }
}

/// The label in a file for a `vertex` that the user has given this `name`. Digits are a number, unless they are
/// its own name.
pub fn written(vertex: Vertex, name: &str) -> Cow<'_, str> {
    if is_plain_whole(name) && vertex.name() != Some(name) { name.into() } else { guarded(name) }
}

pub(super) fn unguarded(text: &str) -> &str {
    match text.strip_prefix(GUARD) {
        // A text in single quotes keeps them.
        Some(rest) if needs_guard(rest) || !rest.ends_with(GUARD) => rest,
        _ => text,
    }
}

/// Whether some reader might part `cell`, or take it for a comment, unless it is in quotes. A fraction is safe.
pub fn needs_quotes(cell: &str) -> bool {
    cell.contains(|c: char| c.is_whitespace() || ",;|\"#%`([{=".contains(c)) || cell.starts_with('/')
}
