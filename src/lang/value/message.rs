//! Values as messages quote them. The words depend on the value alone, and not on how much of it has been computed.

use std::fmt::{self, Display};

use super::Value;
use super::show::{sequence, start_of};
use crate::base::Context;
use crate::lang::error::counted;
use crate::resultant::Lazy;

/// The characters of a value that a message quotes.
const BRIEF: usize = 100;
/// A polynomial whose degrees allow more terms than this is described by them, since its terms could take minutes.
/// The circuit polynomials on six vertices stay below it.
const MOST_TERMS: f64 = 1e8;

impl Value {
    /// The start of this value's source, for a message.
    pub fn brief(&self) -> String {
        self.quoted(&Context::detached())
    }

    /// As [`Value::brief`], with any terms computed within `ctx`.
    pub(in crate::lang) fn quoted(&self, ctx: &Context) -> String {
        let (text, whole) = start_of(Quoted(self, ctx), BRIEF);
        if whole {
            return text;
        }
        let size = match self {
            Self::List(list) => format!(" ({} items)", list.len()),
            Self::Poly(p) => p.expanded().map(|p| format!(" ({} terms)", p.len())).unwrap_or_default(),
            _ => String::new(),
        };
        format!("{text}…{size}")
    }
}

/// A polynomial by its degrees, in fewer than [`BRIEF`] characters.
pub(super) fn description(p: &Lazy, ctx: &Context) -> String {
    match (p.degree(ctx), p.degrees(ctx)) {
        (Ok(degree), Ok(each)) => format!("<polynomial of degree {degree} in {}>", counted(each.len(), "variable")),
        _ => "<polynomial>".into(),
    }
}

/// Writes source, but describes the polynomials that may be huge. Those past the end of the quote are never reached.
struct Quoted<'a>(&'a Value, &'a Context);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ctx, quoted) = (self.1, |value| Quoted(value, self.1));
        match self.0 {
            Value::List(list) => sequence(f, ["[", "]"], list.iter(), |f, item| quoted(item).fmt(f)),
            Value::Map(map) => {
                sequence(f, ["{", "}"], map.iter(), |f, (key, value)| write!(f, "{}: {}", quoted(key), quoted(value)))
            }
            Value::Poly(p) => {
                // In one variable the terms are known as soon as a high degree is.
                let is_plain = p.most_terms(ctx).is_ok_and(|most| most <= MOST_TERMS)
                    || p.degrees(ctx).is_ok_and(|each| each.len() == 1);
                match is_plain.then(|| p.expand(ctx)) {
                    Some(Ok(terms)) => terms.fmt(f),
                    _ => f.write_str(&description(p, ctx)),
                }
            }
            other => other.fmt(f),
        }
    }
}
