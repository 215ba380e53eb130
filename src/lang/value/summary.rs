//! Values as the REPL echoes them: in full when they are short, and otherwise in a few lines, whatever their size.

use std::collections::HashSet;
use std::fmt::Display;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

use super::Value;
use super::message::description;
use super::show::start_of;
use crate::base::Context;
use crate::cayley;
use crate::expand::streamed::Streamed;
use crate::lang::error::{Result, counted};
use crate::resultant::Lazy;
use crate::tree::{Shape, Tree};
use crate::univariate::roots;

/// The characters of an echo, roughly.
const ROOM: usize = 800;
/// The characters of a line.
const LINE: usize = 100;
/// The lines of a tree or a string.
const LINES: usize = 60;
/// The bits of the longest integer that is written in full.
const NUMBER_BITS: u64 = 1000;
/// The characters of the longest fraction that is written exactly, and a bound on the bits of its parts.
const SHORT_FRACTION: usize = 20;
const SHORT_BITS: u64 = 70;
/// The significant digits of a number that is rounded.
const DIGITS: usize = 10;
/// A resultant is expanded for its echo only if its degrees allow no more terms than this.
const SMALL_TERMS: f64 = 1e5;

impl Value {
    /// The echo of this value.
    pub(in crate::lang) fn summary(&self, ctx: &Context) -> Result<String> {
        self.expand_small(&mut (ROOM / 4), ctx)?;
        Ok(match self {
            Self::Poly(p) => polynomial(p, ctx)?,
            Self::Tree(tree) => {
                let mut lines = Vec::new();
                draw(tree, ["", ""], &mut HashSet::new(), &mut lines);
                if lines.len() > LINES {
                    lines[LINES] = format!("… ({} in all)", counted(tree.nodes().len(), "distinct node"));
                }
                lines.join("\n")
            }
            Self::String(text) if text.contains('\n') => clipped(text.trim_end(), LINES * LINE),
            _ => self.within(ROOM, ctx),
        })
    }

    /// This value in about a line. A polynomial that may be large is not expanded for it.
    pub fn in_one_line(&self) -> String {
        self.line(&Context::detached())
    }

    /// As [`Value::in_one_line`], with any terms computed within `ctx`.
    pub(crate) fn line(&self, ctx: &Context) -> String {
        // A polynomial that cannot be expanded is described instead.
        let _ = self.expand_small(&mut (LINE / 4), ctx);
        self.within(LINE * 2 / 3, ctx).replace('\n', " ")
    }

    /// Expands the sums and the small resultants among the first `count` values inside this one.
    pub(in crate::lang) fn expand_small(&self, count: &mut usize, ctx: &Context) -> Result<()> {
        let Some(left) = count.checked_sub(1) else { return Ok(()) };
        *count = left;
        match self {
            Self::Poly(p) if p.is_sum() => drop(p.expand(ctx)?),
            Self::Poly(p) if p.expanded().is_none() && p.most_terms(ctx)? <= SMALL_TERMS => drop(p.expand(ctx)?),
            Self::List(list) => list.iter().take(left).try_for_each(|item| item.expand_small(count, ctx))?,
            Self::Map(map) => map.values().take(left).try_for_each(|item| item.expand_small(count, ctx))?,
            _ => {}
        }
        Ok(())
    }

    /// This value in about `room` characters.
    fn within(&self, room: usize, ctx: &Context) -> String {
        let sized = |size: String| match start_of(self, room.max(LINE / 2)) {
            (text, true) => text,
            (text, false) => format!("{text}… ({size})"),
        };
        match self {
            Self::Rational(r) if r.is_integer() => integer(r.numer()),
            Self::Rational(r) => fraction(r),
            Self::Root(root) => match root.decimal(DIGITS, ctx) {
                Ok(digits) => rounded(&digits),
                Err(_) => clipped(self, room.max(LINE / 2)),
            },
            Self::String(text) => sized(counted(text.characters(), "character")),
            Self::Graph(graph) => sized(counted(graph.edges().len(), "edge")),
            Self::List(list) => items(["[", "]"], list.len(), room, &mut |index, room| list[index].within(room, ctx)),
            Self::Map(map) => {
                let mut entries = map.iter();
                items(["{", "}"], map.len(), room, &mut |_, room| {
                    let entry =
                        |(key, value): (&Self, &Self)| [key, value].map(|part| part.within(room / 2, ctx)).join(": ");
                    entries.next().map(entry).unwrap_or_default()
                })
            }
            Self::Poly(p) => match p.expanded().map(|p| (start_of(&p, room.clamp(LINE / 2, 2 * LINE)), p)) {
                Some(((text, true), _)) => text,
                Some((_, p)) => format!("<{}>", size(p.len(), p.degree())),
                None => description(p, ctx),
            },
            _ => clipped(self, room.max(LINE / 2)),
        }
    }
}

fn clipped(text: impl Display, room: usize) -> String {
    let (start, whole) = start_of(text, room);
    if whole { start } else { start + "…" }
}

/// As many of `count` items as fit. `item` is given an index and the room that is left.
fn items([open, close]: [&str; 2], count: usize, room: usize, item: &mut dyn FnMut(usize, usize) -> String) -> String {
    let mut text = open.to_owned();
    for index in 0..count {
        text += if index == 0 { "" } else { ", " };
        let Some(left) = room.checked_sub(text.chars().count() + close.len()) else {
            return format!("{text}…{close} ({})", counted(count, "item"));
        };
        text += &item(index, left);
    }
    text + close
}

/// A long integer is cut to its first digits, without the cost of finding the others.
fn integer(n: &BigInt) -> String {
    if n.bits() <= NUMBER_BITS {
        return n.to_string();
    }
    let dropped = (n.bits() as f64 * std::f64::consts::LOG10_2) as usize - 40;
    let first = (n / BigInt::from(10).pow(dropped)).to_string();
    format!("{first}… ({} digits)", first.trim_start_matches('-').len() + dropped)
}

/// A short fraction as it is, or as the decimal that it equals if that is shorter. A long one is rounded.
fn fraction(r: &BigRational) -> String {
    let is_decimal = |&places: &u32| (BigInt::from(10).pow(places) % r.denom()).is_zero();
    let exact = (r.numer().bits() + r.denom().bits() <= 2 * SHORT_BITS).then(|| {
        let decimal = (1..=DIGITS as u32).find(is_decimal).map(|places| roots::fixed(r, places));
        decimal.filter(|decimal| decimal.len() + 1 < r.to_string().len()).unwrap_or_else(|| r.to_string())
    });
    exact.filter(|text| text.len() <= SHORT_FRACTION).unwrap_or_else(|| rounded(&roots::decimal(r, DIGITS)))
}

/// A decimal with the mark of rounding, and with an exponent in place of many zeros.
fn rounded(decimal: &str) -> String {
    let (sign, size) = decimal.split_at(usize::from(decimal.starts_with('-')));
    let (point, first) = (size.find('.').unwrap_or(size.len()), size.find(|c| c > '0').unwrap_or(0));
    let exponent = point as i64 - first as i64 - i64::from(first < point);
    if (-4..DIGITS as i64).contains(&exponent) {
        return format!("≈{decimal}");
    }
    let digits: String = size[first..].chars().filter(char::is_ascii_digit).take(DIGITS).collect();
    format!("≈{sign}{}.{}e{exponent}", &digits[..1], &digits[1..])
}

fn size(terms: usize, degree: u64) -> String {
    format!("polynomial with {}, of degree {degree}", counted(terms, "term"))
}

fn polynomial(p: &Lazy, ctx: &Context) -> Result<String> {
    let (head, last) = match p.expanded().map(|p| (start_of(&p, ROOM), p)) {
        Some(((text, true), _)) => return Ok(text),
        Some(((text, false), p)) => {
            let text = start_of(text, 2 * LINE).0;
            let cut = text.rfind(" + ").max(text.rfind(" - ")).map_or(text.len(), |at| at + 3);
            (size(p.len(), p.degree()), format!("{}…", &text[..cut]))
        }
        None => match Streamed::of(p).map(|streamed| streamed.census().terms as usize) {
            Some(terms) => (size(terms, p.degree(ctx)?), "on disk".into()),
            None => (format!("polynomial of degree {}", p.degree(ctx)?), "not expanded; terms(ans) expands it".into()),
        },
    };
    let (degrees, support) = (p.degrees(ctx)?, cayley::support(p, ctx)?);
    let variables = if support.edges().len() == degrees.len() {
        format!("support: {}", Value::from(support).within(2 * LINE, ctx))
    } else {
        format!("variables: {}", items(["", ""], degrees.len(), 2 * LINE, &mut |at, _| degrees[at].0.to_string()))
    };
    Ok(format!("{head} in {}\n  {variables}\n  {last}", counted(degrees.len(), "variable")))
}

/// Adds a line for each node, until there are more than [`LINES`]. A shared subtree is drawn once.
fn draw<'a>(tree: &'a Tree, [branch, indent]: [&str; 2], seen: &mut HashSet<&'a Tree>, lines: &mut Vec<String>) {
    if lines.len() > LINES {
        return;
    }
    let Shape::Resultant { left, right, edge } = tree.shape() else {
        return lines.push(format!("{branch}{}", tree.name()));
    };
    let filters: String = tree.filters().iter().map(|filter| format!(" keep {}", filter.label)).collect();
    let head = format!("{branch}cres on {edge}{}", clipped(filters.replace('\n', " "), LINE / 2));
    if !seen.insert(tree) {
        return lines.push(format!("{head}  (as above)"));
    }
    let graph = tree.graph();
    lines.push(format!("{head}  ({} vertices, {})", graph.vertices().len(), counted(graph.edges().len(), "edge")));
    for (child, branch, below) in [(left, "├─ ", "│  "), (right, "└─ ", "   ")] {
        draw(child, [&format!("{indent}{branch}"), &format!("{indent}{below}")], seen, lines);
    }
}
