//! Whether the numbers of a file are plain lengths or squared ones.

use crate::formats::read::header::{self, Certainty, Role};
use crate::formats::read::table::Row;
use crate::formats::read::unit::Kind;
use crate::formats::read::{Result, fault};

const ASK: &str = r#"give "lengths" or "squared" as the second argument"#;

/// What a file says of its numbers.
pub struct Statement {
    /// Where it should say so.
    line: usize,
    /// What the header, the units or a title says, and on which line.
    said: Option<(usize, Kind)>,
    /// What holds unless the user says otherwise.
    pub suggested: Option<Kind>,
    /// A line above the data with the word `squared`.
    hint: Option<usize>,
}

impl Statement {
    /// From the `name` that `line` gives the numbers, the kind of their `unit` with its line, and the `titles`.
    pub fn new(line: usize, name: &str, unit: Option<(usize, Kind)>, titles: &[Row]) -> Result<Self> {
        let titles = || titles.iter().map(|row| (row.line, row.joined()));
        // A title such as `Lengths` is as true of squared ones, so only `Squared lengths` counts.
        let says_squared = |title: &str| {
            Role::of(title) == Role::Length(Certainty::Exact) && header::kind(title) == Some(Kind::Squared)
        };
        let of_title = titles().find(|title| says_squared(&title.1)).map(|title| (title.0, Kind::Squared));
        let of_name = header::kind(name).map(|kind| (line, kind));
        let said = match (of_name, unit) {
            (Some((_, named)), Some((other, kind))) if named != kind => {
                return Err(fault(other, format!("the unit is that of {kind}, but line {line} names {named}")));
            }
            _ => of_name.or(unit).or(of_title),
        };
        let hint =
            titles().find(|title| header::words(&title.1).iter().any(|word| word == "squared")).map(|title| title.0);
        let suggested = (header::suggests_plain(name) && hint.is_none()).then_some(Kind::Plain);
        Ok(Self { line, said, suggested, hint })
    }

    /// The kind, where the user may have `given` it.
    pub fn kind(&self, given: Option<Kind>) -> Result<Kind> {
        match (self.said, self.hint, given) {
            (Some((_, Kind::Plain)), Some(_), Some(given)) | (None, _, Some(given)) => Ok(given),
            (Some((line, Kind::Plain)), Some(title), None) => {
                Err(fault(line, format!("the header names plain lengths, but line {title} says squared; {ASK}")))
            }
            (Some((line, said)), _, Some(given)) if said != given => {
                Err(fault(line, format!("the file says that it holds {said}, but the second argument says {given}")))
            }
            (Some((_, said)), ..) => Ok(said),
            (None, _, None) => self.suggested.ok_or_else(|| {
                fault(self.line, format!("the file does not say whether its lengths are squared; {ASK}"))
            }),
        }
    }
}
