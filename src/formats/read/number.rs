//! Exact numbers as tables hold them: fractions, mixed ones too, and decimals with a point or a comma, an exponent and
//! grouped digits.
//!
//! Only a spelling such as `1,234` or `1.234` has two readings. The file's other numbers settle it, or else the custom
//! that goes with its separator.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

use super::{doubt, quoted};
use crate::formats::digits::{SHORT, decimal};

/// The most characters in a number, and its largest exponent.
pub const MAX_DIGITS: usize = 5000;
const MARKS: [char; 2] = ['.', ','];
const GROUPERS: [char; 8] = ['.', ',', ' ', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}'];

/// How to read a number that could be read either way. If its mark is neither of these, it is refused.
#[derive(Clone, Copy)]
pub struct Notation {
    decimal: Option<char>,
    thousands: Option<char>,
}

/// What the numbers of a file show of its notation.
#[derive(Default)]
pub struct Marks {
    /// For each of [`MARKS`], whether a number with one reading has it as its decimal mark, or between its thousands.
    is_decimal: [bool; 2],
    is_grouping: [bool; 2],
    /// The most digits in a whole number, and before the mark of a number with two readings.
    longest_whole: usize,
    longest_high: usize,
    /// Whether a number with two readings ends in a zero.
    is_padded: bool,
}

impl Marks {
    pub fn in_numbers<'a>(numbers: impl Iterator<Item = &'a str>) -> Self {
        let mut marks = Self::default();
        numbers.for_each(|number| marks.add(unsigned(number).1));
        marks
    }

    fn add(&mut self, number: &str) {
        let is_mark = |byte: u8| matches!(byte, b'.' | b',');
        if has_two_readings(number) {
            self.longest_high = self.longest_high.max(number.len() - 4);
            self.is_padded |= number.ends_with('0');
        } else if let Some(first) = number.bytes().position(is_mark) {
            let decimal = decimal_mark(number).map(|mark| usize::from(mark == ','));
            decimal.into_iter().for_each(|at| self.is_decimal[at] = true);
            let first = usize::from(number.as_bytes()[first] == b',');
            self.is_grouping[first] |= decimal != Some(first) && is_number(number);
        } else if are_digits(number) {
            self.longest_whole = self.longest_whole.max(number.len());
        }
    }

    /// The notation, unless no number shows any.
    pub fn notation(&self) -> Option<Notation> {
        let is_shown = |at: usize| self.is_decimal[at] || self.is_grouping[1 - at];
        let of = |at: usize| Notation {
            decimal: Some(MARKS[at]),
            thousands: self.is_grouping[1 - at].then_some(MARKS[1 - at]),
        };
        match [0, 1].map(is_shown) {
            [false, false] => None,
            [true, true] => Some(Notation::UNKNOWN),
            [_, is_comma] => Some(of(is_comma.into())),
        }
    }

    /// Whether the sizes speak for thousands, as `980` does beside `1.250`. Without that last zero, which a fixed count
    /// of decimals would have given to both, it takes three digits and a file in which thousands are not unusual.
    pub fn suggest_thousands(&self, are_unusual: bool) -> bool {
        (self.longest_high + 1..=3).contains(&self.longest_whole)
            && (self.is_padded || self.longest_whole == 3 && !are_unusual)
    }
}

impl Notation {
    pub const UNKNOWN: Self = Self { decimal: None, thousands: None };
    pub const POINT: Self = Self { decimal: Some('.'), thousands: None };
    pub const COMMA: Self = Self { decimal: Some(','), thousands: None };

    /// The value of `text`, or what is wrong with it.
    pub fn number(self, text: &str) -> Result<BigRational, String> {
        let problem = |what: &str| format!("{} {what}", quoted(text));
        let too_large = || problem(&format!("is past the limit of {MAX_DIGITS} digits"));
        if text.len() > MAX_DIGITS {
            return Err(too_large());
        }
        let no_number = || problem("is not a number such as 12, 1.25, 1e-3 or 5/4");
        let spelling = Spelling::of(text).ok_or_else(|| doubt::reason(text).map_or_else(no_number, String::from))?;
        if has_two_readings(text) && decimal_mark(text) != self.decimal {
            let whole = text.replace(MARKS, "");
            if decimal_mark(text) == self.thousands {
                return self.number(&whole);
            }
            return Err(problem(&format!("may be a decimal or a number of thousands; write `{text}0` or `{whole}`")));
        }
        let exponent = spelling.exponent.parse::<i32>().ok().filter(|e| e.unsigned_abs() as usize <= MAX_DIGITS);
        let size = spelling.size(exponent.ok_or_else(too_large)?).ok_or_else(|| problem("divides by zero"))?;
        Ok(if spelling.is_negative { -size } else { size })
    }
}

/// Whether `text` is digits with no leading zero.
pub fn is_plain_whole(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..]) && are_digits(text)
}

/// The whole number from 0 that `text` is, however it is written.
pub fn whole(text: &str) -> Option<u64> {
    let written_out = || {
        let spelling = Spelling::of(text).filter(|spelling| spelling.divisor.is_none())?;
        let is_grouped = matches!(spelling.whole, Cow::Owned(_));
        let number = Notation::POINT.number(text).ok().filter(|number| number.is_integer() && !is_grouped)?;
        number.numer().try_into().ok()
    };
    text.parse().ok().or_else(written_out)
}

/// Whether `text` is a number in some notation.
pub fn is_number(text: &str) -> bool {
    Spelling::of(text).is_some()
}

pub fn is_zero(text: &str) -> bool {
    let is_nought = |digits: &str| digits.bytes().all(|digit| digit == b'0');
    Spelling::of(text).is_some_and(|spelling| is_nought(&spelling.whole) && is_nought(spelling.fraction))
}

/// Whether `text` stands for a value that is not known.
pub fn is_gap(text: &str) -> bool {
    const GAPS: [&str; 18] = [
        "", "-", "--", "---", "–", "—", "?", ".", "*", "x", "na", "n/a", "nan", "null", "none", "inf", "infinity", "∞",
    ];
    !text.starts_with(|c: char| c.is_ascii_digit()) && GAPS.iter().any(|gap| gap.eq_ignore_ascii_case(text))
}

/// A spreadsheet's number, spelled so that it has one reading.
pub fn of_float(value: f64) -> String {
    let text =
        if value == 0.0 || (1e-5..1e16).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") };
    if has_two_readings(&text) { text + "0" } else { text }
}

/// The parts of a number. All but the exponent are bare digits.
struct Spelling<'a> {
    is_negative: bool,
    whole: Cow<'a, str>,
    fraction: &'a str,
    exponent: &'a str,
    divisor: Option<&'a str>,
    /// What stands before a fraction, as in `120 1/2`.
    units: &'a str,
}

impl<'a> Spelling<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let (is_negative, text) = unsigned(text);
        let (whole, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let plain = Self { is_negative, whole: whole.into(), fraction: "", exponent: "0", divisor: None, units: "0" };
        match rest.as_bytes() {
            [] => return (!whole.is_empty()).then_some(plain),
            [b'.' | b',', more @ ..] if !whole.is_empty() && !more.is_empty() && are_digits(&rest[1..]) => {
                return Some(Self { fraction: &rest[1..], ..plain });
            }
            [first, ..] if whole.is_empty() && *first != b'.' => return None,
            _ => {}
        }
        if let Some(below) = rest.trim_start().strip_prefix('/').map(str::trim_start) {
            return (!below.is_empty() && are_digits(below)).then_some(Self { divisor: Some(below), ..plain });
        }
        if let Some((above, below)) = rest.strip_prefix(' ').and_then(|fraction| fraction.split_once('/')) {
            let is_proper =
                is_plain_whole(above) && is_plain_whole(below) && (above.len(), above) < (below.len(), below);
            return is_proper.then_some(Self { whole: above.into(), divisor: Some(below), units: whole, ..plain });
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) =
            decimal_mark(mantissa).and_then(|mark| mantissa.rsplit_once(mark)).unwrap_or((mantissa, ""));
        let (whole, power) = (ungrouped(whole)?, exponent.strip_prefix(['+', '-']).unwrap_or(exponent));
        let is_whole = whole.len() + fraction.len() > 0 && !power.is_empty() && !mantissa.ends_with(',');
        (is_whole && [&whole, fraction, power].into_iter().all(are_digits)).then_some(Self {
            whole,
            fraction,
            exponent,
            ..plain
        })
    }

    /// The absolute value, unless the divisor is zero.
    fn size(&self, exponent: i32) -> Option<BigRational> {
        let places = self.fraction.len() as i64 - i64::from(exponent);
        let digits = || self.whole.bytes().chain(self.fraction.bytes());
        let is_short = self.whole.len() + self.fraction.len() <= SHORT && self.divisor.is_none();
        if is_short && (0..=SHORT as i64).contains(&places) {
            return Some(decimal(digits().fold(0, |high, digit| 10 * high + u128::from(digit - b'0')), places as u32));
        }
        let digits = BigInt::parse_bytes(&digits().collect::<Vec<_>>(), 10)?;
        let scale = BigInt::from(10).pow(places.unsigned_abs());
        match self.divisor {
            Some(below) => {
                let below = below.parse::<BigInt>().ok().filter(|below| !below.is_zero())?;
                Some(BigRational::new(self.units.parse::<BigInt>().ok()? * &below + digits, below))
            }
            None if places > 0 => Some(BigRational::new(digits, scale)),
            None => Some((digits * scale).into()),
        }
    }
}

/// Whether `text` has a minus, and the rest after any sign.
fn unsigned(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The last mark, unless it is repeated, as no decimal mark is.
fn decimal_mark(text: &str) -> Option<char> {
    let mark = text.bytes().rfind(|byte| matches!(byte, b'.' | b','))?;
    (text.bytes().filter(|&byte| byte == mark).count() == 1).then_some(mark.into())
}

fn has_two_readings(text: &str) -> bool {
    match unsigned(text).1.as_bytes() {
        [b'1'..=b'9', high @ .., b'.' | b',', a, b, c] => {
            high.len() < 3 && high.iter().chain([a, b, c]).all(u8::is_ascii_digit)
        }
        _ => false,
    }
}

/// `whole` without the marks between its thousands, if they stand where they should.
fn ungrouped(whole: &str) -> Option<Cow<'_, str>> {
    let Some(grouper) = whole.chars().find(|c| GROUPERS.contains(c)) else { return Some(whole.into()) };
    let mut groups = whole.split(grouper);
    let first = groups.next()?;
    let is_regular = (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(|group| group.len() == 3);
    is_regular.then(|| whole.replace(grouper, "").into())
}
