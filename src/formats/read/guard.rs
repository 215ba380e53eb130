//! The apostrophe that keeps a cell text, as it does when typed into a spreadsheet, and the quotes that keep it whole.

/// What stands before a text that a spreadsheet, or this reader, would take for something else.
pub const GUARD: char = '\'';

/// Whether `text` needs the guard, since it begins as a formula, a number, a date or a guard does, or has blanks around
/// it.
pub fn needs_guard(text: &str) -> bool {
    text.starts_with(|c: char| "=+-−@.#'".contains(c) || c.is_ascii_digit()) || super::trim(text) != text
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
