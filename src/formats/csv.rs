//! Rows of CSV that spreadsheets, and crt's own readers, take as they are meant.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, Zero};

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
    decimal(value).filter(is_short).or_else(|| Some(value.to_string())).filter(is_short)
}

fn decimal(value: &BigRational) -> Option<String> {
    let twos = value.denom().trailing_zeros()?;
    let (mut rest, mut fives, five) = (value.denom() >> twos, 0, BigInt::from(5));
    while !rest.is_one() {
        let (quotient, remainder) = rest.div_rem(&five);
        (rest, fives) = (Some(quotient).filter(|_| remainder.is_zero())?, fives + 1);
    }
    let places = twos.max(fives);
    let digits = ((value.numer().abs() * five.pow(places - fives)) << (places - twos)).to_string();
    let digits = format!("{digits:0>width$}", width = places as usize + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    Some([if value.is_negative() { "-" } else { "" }, whole, if places > 0 { "." } else { "" }, fraction].concat())
}
