//! Making text, and taking it apart.

use super::Rest;
use super::roots::{Places, within};
use crate::formats::read::number::Notation;
use crate::lang::error::{Error, Result, bail, counted};
use crate::lang::eval::Machine;
use crate::lang::value::List;
use crate::lang::value::show::{self, Plain};
use crate::lang::{Text, Value};
use crate::univariate::roots::fixed;

builtins! { "core";
    /// A text with what `print` shows of the next value in place of each `{}`. `{:.3}` rounds a number, or those in a
    /// list or a map, to three places. `{{` and `}}` are braces.
    /// : string, any -> string
    /// > format("{} has {} edges, and {:.3} is {}", "K4", 6, sqrt(2), [1/3])
    /// K4 has 6 edges, and 1.414 is [1/3]
    /// >>> crt.format("{} is about {:.3}", "the root", crt.sqrt(2))
    /// 'the root is about 1.414'
    fn format(m, template: Text, values: Rest) {
        let pieces = pieces(&template).map_err(|error| error.argument(0))?;
        let gaps = pieces.iter().filter(|piece| !matches!(piece, Piece::Text(_))).count();
        if gaps != values.0.len() {
            bail!("the text has {} for {}", counted(gaps, "`{}` gap"), counted(values.0.len(), "value"));
        }
        let (mut values, mut text) = (values.0.iter(), String::new());
        for piece in pieces {
            match (&piece, if let Piece::Text(_) = piece { None } else { values.next() }) {
                (Piece::Text(plain), _) => text += plain,
                (&Piece::Gap(places), Some(value)) => text += &shown(value, places, m)?,
                _ => {}
            }
            show::ensure_room(text.len() as f64, m.ctx)?;
        }
        text
    }

    /// The parts of a text between the occurrences of a separator; without one, its words.
    /// : string, string -> [string]
    /// > print(split("a,b,,c", ","), split(" two  words "))
    /// ["a", "b", "", "c"] ["two", "words"]
    /// >>> crt.split("a,b,,c", ",")
    /// ['a', 'b', '', 'c']
    fn split(m, text: Text, separator: Option<Text>) {
        let parts = || -> Box<dyn Iterator<Item = &str>> {
            match &separator {
                Some(separator) => Box::new(text.split(&**separator)),
                None => Box::new(text.split_whitespace()),
            }
        };
        if separator.as_deref() == Some("") {
            return Err(Error::new("the separator is empty").help("`[c for c in text]` gives the characters").argument(1));
        }
        let mut rest = parts();
        m.list_of(0..parts().count(), |_, m| m.made(rest.next().unwrap_or_default().into()))?
    }

    /// The exact number that a text spells: an integer, a decimal or a fraction. A number stays as it is.
    /// : string | number -> number
    /// > [number("12"), number(" -1.25e-1 "), number("3/4")]
    /// [12, -1/8, 3/4]
    /// >>> crt.number("3/4")
    /// Fraction(3, 4)
    fn number(m, text: Value) {
        match &text {
            Value::Int(_) | Value::Rational(_) | Value::Root(_) => text,
            _ => {
                let text = m.convert::<Text>(&text).map_err(|error| error.argument(0))?;
                Notation::POINT.number(text.trim()).map_err(|fault| Error::new(fault).argument(0))?.into()
            }
        }
    }
}

enum Piece<'a> {
    Text(&'a str),
    /// With the places that its numbers are rounded to.
    Gap(Option<u32>),
}

fn pieces(mut rest: &str) -> Result<Vec<Piece<'_>>> {
    let mut found = Vec::new();
    while let Some(at) = rest.find(['{', '}']) {
        let (plain, marked) = rest.split_at(at);
        let (piece, length) = match marked.get(..2) {
            Some("{{" | "}}") => (Piece::Text(&marked[..1]), 2),
            Some("{}") => (Piece::Gap(None), 2),
            _ => {
                let gap = marked.split_inclusive('}').next().unwrap_or(marked);
                let places = gap.strip_prefix("{:.").and_then(|it| it.strip_suffix('}'));
                let Some(places) = places.and_then(|it| it.parse().ok()).filter(|&it| it <= Places::MAX) else {
                    let error = Error::new("a gap is `{}` or such as `{:.3}`, but this is ").ending_in(&gap.into());
                    return Err(error.help("`{{` and `}}` are plain braces"));
                };
                (Piece::Gap(Some(places)), gap.len())
            }
        };
        List::ensure_length(found.len() as f64)?;
        found.extend([Piece::Text(plain), piece]);
        rest = &marked[length..];
    }
    found.push(Piece::Text(rest));
    Ok(found)
}

fn shown(value: &Value, places: Option<u32>, m: &mut Machine) -> Result<String> {
    value.expand(m.ctx)?;
    let Some(places) = places else { return show::to_string(Plain(value), m.ctx) };
    let rounded = within(value, m, &mut |real, m| Ok(fixed(&real.rounded(places as i32, m.ctx)?, places).into()))?;
    show::to_string(Bare(&rounded), m.ctx)
}

/// A value whose strings have no quotes, at any depth.
struct Bare<'a>(&'a Value);

impl std::fmt::Display for Bare<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.0 {
            Value::List(list) => show::sequence(f, ["[", "]"], list.iter(), |f, item| Bare(item).fmt(f)),
            Value::Map(map) => {
                show::sequence(f, ["{", "}"], map.iter(), |f, (key, it)| write!(f, "{key}: {}", Bare(it)))
            }
            other => Plain(other).fmt(f),
        }
    }
}
