//! Which character separates the cells of a text.
//!
//! A first line such as `sep=;` says. Otherwise the lowest two neighbouring lines that one separator cuts cleanly do,
//! since titles stand at the top. A separator that is seldom found inside a cell comes before one that often is, so
//! `1 200` between tabs stays one number.

use std::fmt;

use crate::formats::read::unit::is_measure;
use crate::formats::read::{comment, is_blank, is_wordy, trim, without_remark};

/// How many lines are looked at, and how many bytes of each.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 2000;
const BY_PRECEDENCE: [Separator; 5] =
    [Separator::TAB, Separator::Mark(b';'), Separator::Mark(b'|'), Separator::Blanks, Separator::COMMA];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Mark(u8),
    /// Any run of them.
    Blanks,
}

impl Separator {
    pub const COMMA: Self = Self::Mark(b',');
    pub const TAB: Self = Self::Mark(b'\t');

    pub fn declared(text: &str) -> Option<Self> {
        match text.lines().next()?.trim_matches(['"', ' ']).as_bytes() {
            [start @ .., mark] if start.eq_ignore_ascii_case(b"sep=") && b";,\t|:".contains(mark) => {
                Some(Self::Mark(*mark))
            }
            _ => None,
        }
    }

    pub fn of(text: &str) -> Self {
        let lines = text.lines().filter(|line| comment(line).is_none() && !trim(line).is_empty());
        let lines: Vec<String> = lines.take(SAMPLE_LINES).map(without_quotes).collect();
        // Tabs among blanks, as typing leaves them, are blanks too.
        let is_typed =
            lines.iter().any(|line| Self::TAB.cut(line).find(|cell| !cell.is_empty()).is_some_and(is_several));
        let separators = &BY_PRECEDENCE[usize::from(is_typed)..];
        let of_lowest = |count: usize, fits: fn(Self, &str) -> bool| {
            let of = |lines: &[String]| separators.iter().copied().find(|&it| lines.iter().all(|line| fits(it, line)));
            lines.windows(count).rev().find_map(of)
        };
        let of_count = |count| of_lowest(count, Self::cuts_cleanly).or_else(|| of_lowest(count, Self::parts_words));
        of_count(2).or_else(|| of_count(1)).unwrap_or(Self::Blanks)
    }

    /// The cells of a line that has no quotes.
    pub fn cut(self, line: &str) -> impl Iterator<Item = &str> {
        let cells = line.split(move |c: char| match self {
            Self::Mark(mark) => c == char::from(mark),
            Self::Blanks => is_blank(c),
        });
        cells.map(trim).filter(move |cell| self != Self::Blanks || !cell.is_empty())
    }

    /// Whether it gives several cells, of which one is a number and none is still in need of cutting.
    fn cuts_cleanly(self, line: &str) -> bool {
        let is_uncut = |cell: &str| match self {
            Self::Blanks => cell.contains([',', ';', '|']) && !is_measure(cell),
            Self::Mark(_) => is_several(cell),
        };
        self.cut(line).count() > 1 && self.cut(line).any(is_measure) && !self.cut(line).any(is_uncut)
    }

    /// The same for a line that needs no number. Any sentence has blanks, so those do not count.
    fn parts_words(self, line: &str) -> bool {
        self != Self::Blanks && self.cut(line).count() > 1 && !self.cut(line).any(is_several)
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Blanks => f.write_str("blanks"),
            Self::TAB => f.write_str("tabs"),
            Self::Mark(mark) => write!(f, "`{}`", char::from(mark)),
        }
    }
}

/// Whether `cell` is several numbers and no sentence, or one with a separator stuck to it.
fn is_several(cell: &str) -> bool {
    let pieces = || cell.split(|c: char| is_blank(c) || ",;|".contains(c));
    let is_stuck = || cell.ends_with([',', ';', '|']) && pieces().any(is_measure);
    !is_measure(cell) && (pieces().filter(|piece| is_measure(piece)).count() > 1 && !is_wordy(cell) || is_stuck())
}

/// The start of `line`, where each quoted or bracketed stretch is `1` if it is a number and `a` if not.
fn without_quotes(line: &str) -> String {
    let end = (0..=line.len().min(SAMPLE_BYTES)).rfind(|&end| line.is_char_boundary(end)).unwrap_or(0);
    let (mut rest, mut plain) = (without_remark(&line[..end]), String::new());
    // After a digit, a quotation mark is inches.
    let opening = |text: &str| {
        let mut marks = text.match_indices(['"', '(', '[', '{']);
        marks.find(|&(at, mark)| mark != "\"" || !text[..at].ends_with(|c: char| c.is_ascii_digit())).map(|it| it.0)
    };
    while let Some(start) = opening(rest) {
        let close = closer(rest.as_bytes()[start]).unwrap_or('"');
        let Some((inside, after)) = rest[start + 1..].split_once(close) else { break };
        plain += &rest[..start];
        plain.push(if close == '"' && is_measure(inside) { '1' } else { 'a' });
        rest = after;
    }
    plain + rest
}

/// The bracket that closes `open`.
pub fn closer(open: u8) -> Option<char> {
    [(b'(', ')'), (b'[', ']'), (b'{', '}')].iter().find(|pair| pair.0 == open).map(|pair| pair.1)
}
