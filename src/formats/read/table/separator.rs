//! Which character separates the cells of a text.
//!
//! A first line such as `sep=;` says. Otherwise each of the first lines votes for the separators that cut it cleanly:
//! into cells of which one is a number, and none is several numbers with another separator between them. A separator
//! that is seldom found inside a cell wins over one that often is, so `1 200` between tabs stays one number.

use crate::formats::read::unit::is_measure;
use crate::formats::read::{comment, is_blank, trim};

/// How many lines vote, and how many bytes of each.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 2000;
const TAB: Separator = Separator::Mark(b'\t');
const COMMA: Separator = Separator::Mark(b',');
const BY_PRECEDENCE: [Separator; 5] = [TAB, Separator::Mark(b';'), Separator::Mark(b'|'), Separator::Blanks, COMMA];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Separator {
    Mark(u8),
    /// Any run of them.
    Blanks,
}

impl Separator {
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
        let count = |test: &dyn Fn(&str) -> bool| lines.iter().filter(|line| test(line)).count();
        // Tabs among blanks, as typing leaves them, are blanks too.
        let is_typed = count(&|line| TAB.cut(line).find(|cell| !cell.is_empty()).is_some_and(is_several)) > 0;
        let mut votes = BY_PRECEDENCE.map(|separator| count(&|line| separator.cuts_cleanly(line)));
        if is_typed && votes[3] > votes[0] {
            votes[0] = 0;
        }
        if votes == [0; 5] {
            votes =
                BY_PRECEDENCE.map(|it| if it == Self::Blanks { 0 } else { count(&|line| it.cut(line).count() > 1) });
        }
        let most = votes.into_iter().max().unwrap_or(0);
        let winner = BY_PRECEDENCE.into_iter().zip(votes).find(|&(_, votes)| 2 * votes > most);
        winner.map_or(Self::Blanks, |winner| winner.0)
    }

    /// The cells of a line that has no quotes.
    pub fn cut(self, line: &str) -> impl Iterator<Item = &str> {
        let cells = line.split(move |c: char| match self {
            Self::Mark(mark) => c == char::from(mark),
            Self::Blanks => is_blank(c),
        });
        cells.map(trim).filter(move |cell| self != Self::Blanks || !cell.is_empty())
    }

    fn cuts_cleanly(self, line: &str) -> bool {
        let is_foreign = |cell: &str| match self {
            Self::Blanks => cell.contains([',', ';', '|']) && !is_measure(cell),
            _ => is_several(cell),
        };
        self.cut(line).count() > 1 && self.cut(line).any(is_measure) && !self.cut(line).any(is_foreign)
    }
}

/// Whether `cell` is several numbers, or one with a separator stuck to it.
fn is_several(cell: &str) -> bool {
    let pieces = || cell.split(|c: char| is_blank(c) || ",;|".contains(c));
    let is_stuck = || cell.ends_with([',', ';', '|']) && pieces().any(is_measure);
    !is_measure(cell) && (pieces().filter(|piece| is_measure(piece)).count() > 1 || is_stuck())
}

/// The start of `line`, where each quoted or bracketed stretch is `1` if it is a number and `a` if not.
fn without_quotes(line: &str) -> String {
    let end = (0..=line.len().min(SAMPLE_BYTES)).rfind(|&end| line.is_char_boundary(end)).unwrap_or(0);
    let (mut rest, mut plain) = (line[..end].split(" #").next().unwrap_or(line), String::new());
    while let Some(start) = rest.find(['"', '(', '[', '{']) {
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
