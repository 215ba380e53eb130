//! Exact numbers as tables hold them: fractions, and decimals with a point or a comma, an exponent and grouped digits.
//!
//! Only a spelling such as `1,234` or `1.234` has two readings. The file's other numbers settle it, or else the custom
//! that goes with its separator.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

use super::quoted;
use crate::graph::Vertex;

/// The most characters in a number, and its largest exponent.
const MAX_DIGITS: usize = 5000;
const MARKS: [char; 2] = ['.', ','];
const GROUPERS: [char; 8] = ['.', ',', ' ', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}'];

/// Which mark is decimal in a number that could be read either way.
#[derive(Clone, Copy)]
pub struct Notation(Option<char>);

impl Notation {
    pub const POINT: Self = Self(Some('.'));

    /// The notation of a table with this separator, which holds `numbers`.
    pub fn of<'a>(numbers: impl Iterator<Item = &'a str>, separator: u8) -> Self {
        let mut marks = numbers.filter(|number| !has_two_readings(number)).filter_map(decimal_mark);
        Self(match marks.next() {
            Some(first) => marks.all(|mark| mark == first).then_some(first),
            None => Some(if separator == b';' { ',' } else { '.' }),
        })
    }

    /// The value of `text`, which is not negative, or what is wrong with it.
    pub fn number(self, text: &str) -> Result<BigRational, String> {
        let problem = |what: &str| format!("{} {what}", quoted(text));
        let too_large = || problem(&format!("is past the limit of {MAX_DIGITS} digits"));
        let no_number = || problem("is not a number such as 12, 1.25, 1e-3 or 5/4");
        if text.len() > MAX_DIGITS {
            return Err(too_large());
        }
        if text.starts_with(['-', '−']) && looks_numeric(text) {
            return Err(problem("is negative"));
        }
        let text = text.strip_prefix('+').unwrap_or(text);
        if let Some((above, below)) = text.split_once('/') {
            let (above, below) = integer(above.trim()).zip(integer(below.trim())).ok_or_else(no_number)?;
            return if below.is_zero() { Err(problem("divides by zero")) } else { Ok(BigRational::new(above, below)) };
        }
        let mark = decimal_mark(text);
        if has_two_readings(text) && mark != self.0 {
            let whole = text.replace(MARKS, "");
            return Err(problem(&format!("may be a decimal or a number of thousands; write `{text}0` or `{whole}`")));
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mark.and_then(|mark| mantissa.rsplit_once(mark)).unwrap_or((mantissa, ""));
        let digits = ungrouped(whole).and_then(|whole| integer(&(whole + fraction))).ok_or_else(no_number)?;
        let exponent = i64::from(exponent.parse::<i32>().map_err(|_| no_number())?);
        if exponent.unsigned_abs() > MAX_DIGITS as u64 {
            return Err(too_large());
        }
        let exponent = exponent - fraction.len() as i64;
        let scale = BigInt::from(10).pow(exponent.unsigned_abs());
        Ok(if exponent < 0 { BigRational::new(digits, scale) } else { (digits * scale).into() })
    }

    /// The vertex that `text` names. Programs that hold tables as floats write 3 as `3.0`.
    pub fn vertex(self, text: &str) -> Result<Vertex, String> {
        let written_out = || self.number(text).ok().filter(BigRational::is_integer)?.numer().try_into().ok();
        let problem = || format!("{} is not a vertex, which is a whole number from 0 to {}", quoted(text), Vertex::MAX);
        text.parse().ok().or_else(written_out).ok_or_else(problem)
    }
}

/// Whether `text` is meant as a number, though perhaps a faulty one.
pub fn looks_numeric(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || ".,/+-−eE".contains(c))
        && !text.starts_with(['e', 'E'])
}

fn integer(digits: &str) -> Option<BigInt> {
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

/// The last mark, unless it is repeated, as no decimal mark is.
fn decimal_mark(text: &str) -> Option<char> {
    text.chars().rfind(|c| MARKS.contains(c)).filter(|&mark| text.matches(mark).count() == 1)
}

fn has_two_readings(text: &str) -> bool {
    let text = text.trim_start_matches('+');
    text.contains(MARKS)
        && text.matches(GROUPERS).count() == 1
        && ungrouped(text).is_some_and(|n| integer(&n).is_some())
}

/// `whole` without the marks between its thousands, if they stand where they should.
fn ungrouped(whole: &str) -> Option<String> {
    let Some(grouper) = whole.chars().find(|c| GROUPERS.contains(c)) else { return Some(whole.into()) };
    let mut groups = whole.split(grouper);
    let first = groups.next()?;
    let is_regular = (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(|group| group.len() == 3);
    is_regular.then(|| whole.replace(grouper, ""))
}
