//! The cells of a workbook whose numbers are not known. They are refused only where a reader needs them.

/// What stands in a table for a formula that has no value, and before a number whose format is not understood.
pub const UNCOMPUTED: &str = "#UNCOMPUTED!";
pub const ODD_FORMAT: &str = "#FORMAT! ";

/// Why the number of `cell` is not known, if it is a workbook's cell of those two kinds.
pub fn reason(cell: &str) -> Option<&'static str> {
    match cell {
        UNCOMPUTED => Some("a formula has never been computed; recalculate the workbook in a spreadsheet, and save it"),
        _ if cell.starts_with(ODD_FORMAT) => Some(
            "a cell's number format shows something that is no known unit; give it a plain format, \
            and name the unit in the header",
        ),
        _ => None,
    }
}

/// `cell` for a reader to whom units mean nothing.
pub fn stored(cell: &str) -> &str {
    cell.strip_prefix(ODD_FORMAT).unwrap_or(cell)
}
