//! Units of length, and numbers that carry one.

use std::fmt;

use num_rational::BigRational;

use super::number::{is_number, is_plain_whole};
use super::{doubt, quoted, trim};

/// The names of each unit, and its size in femtometres. The inch is 2.54 cm by definition.
const UNITS: &[(&str, u64)] = &[
    ("pm", 1_000),
    ("Å å angstrom angstroms ångström", 100_000),
    ("nm", 1_000_000),
    ("µm μm um micron microns", 1_000_000_000),
    ("mm millimetre millimetres millimeter millimeters", 1_000_000_000_000),
    ("cm centimetre centimetres centimeter centimeters", 10_000_000_000_000),
    ("dm", 100_000_000_000_000),
    ("m metre metres meter meters", 1_000_000_000_000_000),
    ("km kilometre kilometres kilometer kilometers", 1_000_000_000_000_000_000),
    ("in inch inches \" ″", 25_400_000_000_000),
    ("ft foot feet ' ′", 304_800_000_000_000),
    ("yd yard yards", 914_400_000_000_000),
    ("mi mile miles", 1_609_344_000_000_000_000),
    ("nmi", 1_852_000_000_000_000_000),
];
/// These are other units than in small letters, or may be, as `NM` is the nautical mile. They are not converted.
const CASED: [&str; 6] = ["NM", "Nm", "Mm", "Pm", "PM", "Dm"];
const FEET: [&str; 7] = ["'", "′", "’", "feet", "foot", "ft.", "ft"];
const INCHES: [&str; 8] = ["\"", "″", "”", "''", "in", "in.", "inch", "inches"];
/// Words after a number that make it something else than a length.
const OTHER_MEASURES: &str = "deg degree degrees rad gon s ms ns kg g k e";

/// What the numbers of a file are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain,
    Squared,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plain => "plain lengths",
            Self::Squared => "squared lengths",
        })
    }
}

/// A unit of length or of area.
#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub name: &'a str,
    pub kind: Kind,
    /// Absent for a unit that is not known, and so cannot be converted.
    size: Option<u64>,
}

impl<'a> Unit<'a> {
    pub fn new(name: &'a str) -> Self {
        let bare = name.trim_matches(['(', ')', '[', ']']).trim_end_matches('.');
        let root = ["²", "^2", "2"].iter().find_map(|power| bare.strip_suffix(power));
        let word = root.unwrap_or(bare);
        let word = if CASED.contains(&word) { word.into() } else { word.to_lowercase() };
        let size = UNITS.iter().find(|unit| unit.0.split(' ').any(|known| known == word)).map(|unit| unit.1);
        Self { name: bare, kind: if root.is_some() { Kind::Squared } else { Kind::Plain }, size }
    }

    pub fn known(name: &'a str) -> Option<Self> {
        // Most cells are numbers, and these are turned away quickly.
        let is_word = name.len() < 16 && name.starts_with(|c: char| !c.is_ascii_digit());
        is_word.then(|| Self::new(name)).filter(|unit| unit.is_known())
    }

    pub fn is_known(self) -> bool {
        self.size.is_some()
    }

    /// The unit with which the name of a column ends, as in `length (m)` and `dist_mm`.
    pub fn of_column(name: &'a str) -> Option<Self> {
        let name = name.trim_end_matches([')', ']']);
        Self::known(&name[name.rfind([' ', '_', '(', '[', '/'])? + 1..])
    }

    /// How many of `base` make one of this.
    pub fn factor(self, base: Self) -> Option<BigRational> {
        match (self.size, base.size) {
            _ if self.kind != base.kind => None,
            (Some(size), Some(base)) => {
                Some(BigRational::new(size.into(), base.into()).pow(if self.kind == Kind::Plain { 1 } else { 2 }))
            }
            (None, None) => self.name.eq_ignore_ascii_case(base.name).then(|| BigRational::from_integer(1.into())),
            _ => None,
        }
    }

    pub fn scale(self) -> Scale {
        let size = self.size.and_then(|size| UNITS.iter().find(|unit| unit.1 == size));
        size.map_or_else(|| Scale::Other(self.name.to_lowercase()), |&(names, size)| Scale::Known { names, size })
    }
}

/// The unit of length that a file states, whether its numbers are squared or not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scale {
    Known { names: &'static str, size: u64 },
    Other(String),
}

impl Scale {
    /// The unit of length that has this `name`.
    pub fn named(name: &str) -> Option<Self> {
        Unit::known(name).filter(|unit| unit.kind == Kind::Plain).map(Unit::scale)
    }

    /// The first name of each unit.
    pub fn names() -> impl Iterator<Item = &'static str> {
        UNITS.iter().filter_map(|unit| unit.0.split(' ').next())
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Known { names, .. } => names.split(' ').next().unwrap_or(names),
            Self::Other(name) => name,
        }
    }

    /// How many of `other` make one of this, if both are known.
    pub fn factor(&self, other: &Self) -> Option<BigRational> {
        let (&Self::Known { size, .. }, &Self::Known { size: other, .. }) = (self, other) else { return None };
        Some(BigRational::new(size.into(), other.into()))
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&quoted(self.name()))
    }
}

/// The two numbers in a cell such as `12' 6"`, `12'-6 1/2"` or `12 ft 6 in`.
pub fn feet_and_inches(cell: &str) -> Option<[&str; 2]> {
    let inside = INCHES.iter().find_map(|mark| cell.strip_suffix(mark))?;
    let (feet, inches) = FEET.iter().find_map(|mark| inside.split_once(mark))?;
    let (feet, inches) = (trim(feet), trim(inches.trim_start_matches([' ', '-'])));
    // With three digits, the apostrophe marks thousands.
    let is_short = (1..3).contains(&inches.bytes().take_while(u8::is_ascii_digit).count());
    (is_plain_whole(feet) && is_short && is_number(inches)).then_some([feet, inches])
}

/// The number in `cell` and the name of its unit, which may be empty. A cell that is neither stays whole.
pub fn split(cell: &str) -> (&str, &str) {
    if let [.., b'0'..=b'9' | b'.', b'0'..=b'9'] = cell.as_bytes() {
        return (cell, "");
    }
    if feet_and_inches(cell).is_some() {
        return (cell, "ft");
    }
    let stem = cell.strip_suffix("^2").or_else(|| cell.strip_suffix("m2").map(|_| &cell[..cell.len() - 1]));
    let stem = stem.unwrap_or(cell).trim_end_matches('²');
    let digits = stem.trim_end_matches(|c: char| c.is_alphabetic() || "\"'″′".contains(c));
    if digits.len() == stem.len() {
        return (cell, "");
    }
    let (number, unit) = (trim(digits), &cell[digits.len()..]);
    let is_length = !OTHER_MEASURES.split(' ').any(|other| other.eq_ignore_ascii_case(unit));
    if is_length && is_number(number) { (number, unit) } else { (cell, "") }
}

/// Whether `cell` is a number, with or without a known unit, or stands for one that a workbook leaves in doubt.
pub fn is_measure(cell: &str) -> bool {
    is_number(cell) || Unit::known(split(cell).1).is_some() || doubt::reason(cell).is_some()
}
