//! Vertices, which the variables of polynomials and the edges of graphs share.
//!
//! A vertex is one word, so that it is copied, hashed and tested for equality as a number is. A number below 2^31 is
//! its own word. Any other label is kept in a table, and the word gives its place there. Order and text come from the
//! label.

mod label;
mod numbering;
mod table;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

pub use label::Label;
pub use numbering::Numbering;

use crate::base::{EngineError, Result};

/// The longest name, in bytes, and the most digits in a number. Every format holds those.
pub const MAX_LABEL: usize = 4000;
/// The bit that marks a place in the table.
const IN_TABLE: u32 = 1 << 31;

/// A whole number from 0, or a name. Numbers come before names, which are in the order of their code points.
///
/// ```
/// use crt::Vertex;
///
/// let (ten, gate) = (Vertex::from(10), Vertex::from("gate"));
/// assert!(ten < gate && gate < Vertex::from("well"));
/// assert_eq!((ten.number(), gate.name()), (Some(10), Some("gate")));
/// ```
///
/// A name takes its memory once, and keeps it until the process ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Vertex(u32);

impl Vertex {
    /// The number that this is, if it is one below 2^64.
    #[inline]
    pub fn number(self) -> Option<u64> {
        match self.in_table() {
            None => Some(self.0.into()),
            Some(Label::Number(number)) if number.is_integer() => number.numer().to_u64(),
            Some(_) => None,
        }
    }

    /// The name that this is, if it is one.
    pub fn name(self) -> Option<&'static str> {
        if let Some(Label::Name(name)) = self.in_table() { Some(name) } else { None }
    }

    /// The vertex of `label`, unless that is too long.
    pub(crate) fn of(label: Label) -> Result<Self> {
        let length = match &label {
            Label::Number(number) => (number.numer().bits() as f64 * std::f64::consts::LOG10_2) as usize,
            Label::Name(name) => name.len(),
            Label::Tuple(_) | Label::Other { .. } => 0,
        };
        if length > MAX_LABEL {
            return Err(EngineError::limit("the label of a vertex", format!("{MAX_LABEL} bytes")));
        }
        Ok(Self::find(&label).unwrap_or_else(|| Self::placed(table::insert(label))))
    }

    /// The vertex called `name`, unless that is too long.
    pub(crate) fn named(name: &str) -> Result<Self> {
        table::find_name(name).map_or_else(|| Self::of(Label::Name(name.into())), |place| Ok(Self::placed(place)))
    }

    /// The vertex that decimal `digits` spell, if they are nothing else and not too many.
    pub(crate) fn of_digits(digits: &str) -> Option<Self> {
        if digits.len() > MAX_LABEL || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let large = || Self::of(Label::Number(digits.parse::<BigInt>().ok()?.into())).ok();
        digits.parse::<u32>().ok().map(Self::from).or_else(large)
    }

    /// The vertex of `label`, if anything can hold it. This adds nothing to the table.
    pub(crate) fn find(label: &Label) -> Option<Self> {
        let small = match label {
            Label::Number(number) if number.is_integer() => number.numer().to_u32().filter(|&word| word < IN_TABLE),
            _ => None,
        };
        small.map(Self).or_else(|| table::find(label).map(Self::placed))
    }

    /// The vertex at `index` among 1, 2, 3, ….
    #[inline]
    pub(crate) fn at(index: usize) -> Self {
        u32::try_from(index + 1).expect("no graph has 2^32 vertices").into()
    }

    /// The vertices 1 to `count`.
    pub(crate) fn up_to(count: usize) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..count).map(Self::at)
    }

    /// The number that this is, if it is from 1 to 2^32 - 1. The first version of each format holds no other vertex.
    pub(crate) fn positive(self) -> Option<u32> {
        self.number()?.to_u32().filter(|&number| number > 0)
    }

    pub(crate) fn label(self) -> Cow<'static, Label> {
        self.in_table().map_or_else(|| Cow::Owned(Label::Number(BigInt::from(self.0).into())), Cow::Borrowed)
    }

    /// Whether a script cannot spell it.
    pub(crate) fn is_foreign(self) -> bool {
        self.in_table().is_some_and(Label::is_foreign)
    }

    /// Whether it compares as quickly as a word does.
    #[inline]
    pub(crate) fn is_small(self) -> bool {
        self.0 < IN_TABLE
    }

    /// Its text for a picture or a table, where a name has no quotes.
    pub(crate) fn text(self) -> Cow<'static, str> {
        self.name().map_or_else(|| self.to_string().into(), Cow::from)
    }

    #[cold]
    fn large(number: u32) -> Self {
        let label = Label::Number(BigInt::from(number).into());
        Self::placed(table::find(&label).unwrap_or_else(|| table::insert(label)))
    }

    fn placed(place: usize) -> Self {
        let place = u32::try_from(place).ok().filter(|&place| place < IN_TABLE);
        Self(IN_TABLE | place.expect("memory ends before 2^31 labels"))
    }

    #[inline]
    fn in_table(self) -> Option<&'static Label> {
        self.0.checked_sub(IN_TABLE).map(|place| table::label(place as usize))
    }

    #[cold]
    #[inline(never)]
    fn cmp_labels(self, other: Self) -> Ordering {
        match (self.in_table(), other.in_table()) {
            _ if self == other => Ordering::Equal,
            (Some(a), Some(b)) => a.cmp(b),
            (None, Some(Label::Number(number))) => BigRational::from(BigInt::from(self.0)).cmp(number),
            (None, Some(_)) => Ordering::Less,
            (Some(_), None) => other.cmp_labels(self).reverse(),
            (None, None) => self.0.cmp(&other.0),
        }
    }
}

impl From<u32> for Vertex {
    #[inline]
    fn from(number: u32) -> Self {
        if number < IN_TABLE { Self(number) } else { Self::large(number) }
    }
}

/// Files hold names of up to 4,000 bytes.
impl From<&str> for Vertex {
    fn from(name: &str) -> Self {
        Self::placed(table::find_name(name).unwrap_or_else(|| table::insert(Label::Name(name.into()))))
    }
}

impl PartialOrd for Vertex {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Vertex {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if (self.0 | other.0) < IN_TABLE { self.0.cmp(&other.0) } else { self.cmp_labels(*other) }
    }
}

/// Writes a number, or a name in quotes.
impl fmt::Display for Vertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.in_table() {
            None => self.0.fmt(f),
            Some(label) => label.fmt(f),
        }
    }
}

/// The same, but different foreign labels never look alike. Hashes of content rest on that.
impl fmt::Debug for Vertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_foreign() { write!(f, "{:?}", self.label()) } else { write!(f, "{self}") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_labels_in_whatever_order_they_are_met() {
        let fraction = |above: i64, below: i64| Label::Number(BigRational::new(above.into(), below.into()));
        let name = |text: &str| Label::Name(text.into());
        let numbers = [(-7, 1), (0, 1), (1, 2), ((1 << 31) - 1, 1), (1 << 31, 1), (1 << 40, 1)];
        let mut ascending = Vec::from(numbers.map(|(above, below)| fraction(above, below)));
        ascending.extend(["", "10", "9", "Z", "a", "é"].map(name));
        ascending.push(Label::Tuple([fraction(1, 1), name("a")].into()));
        ascending.extend([0, 1].map(|twin| Label::Other { text: "thing".into(), twin }));
        let mut shuffled = ascending.clone();
        fastrand::Rng::with_seed(1).shuffle(&mut shuffled);
        let numbering = Numbering::of(shuffled.iter().chain(&shuffled).map(|it| Vertex::of(it.clone()).unwrap()));
        assert!(numbering.vertices().iter().map(|vertex| vertex.label().into_owned()).eq(ascending));
        for (&vertex, number) in numbering.vertices().iter().zip(Vertex::up_to(99)) {
            assert_eq!((numbering.number(vertex), numbering.vertex(number)), (number, vertex));
        }
    }

    #[test]
    fn a_number_is_one_vertex_however_it_is_made() {
        for number in [0, 7, IN_TABLE - 1, IN_TABLE, u32::MAX] {
            assert_eq!(Vertex::of_digits(&number.to_string()), Some(number.into()));
            assert_eq!(Vertex::from(number).number(), Some(number.into()));
            assert_ne!(Vertex::from(number), Vertex::from(&*number.to_string()));
        }
    }
}
