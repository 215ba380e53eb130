//! The exact values of a file's cells, all in one unit.

use num_rational::BigRational;
use num_traits::Signed;

use super::number::Notation;
use super::unit::{Kind, Scale, Unit, feet_and_inches, split};
use super::{Result, fault, listed, quoted};

/// Reads the numbers of a file, and brings them to one unit: that of the header, or else the first.
pub struct Converter<'a> {
    notation: Notation,
    is_of_lengths: bool,
    /// With the line that sets it.
    base: Option<(usize, Unit<'a>)>,
    /// The first line with a number that has no unit.
    bare: Option<usize>,
    /// The units met so far, each with its factor unless that is 1.
    factors: Vec<(&'a str, Option<BigRational>)>,
}

impl<'a> Converter<'a> {
    pub fn of_coordinates(notation: Notation) -> Self {
        Self { notation, is_of_lengths: false, base: None, bare: None, factors: Vec::new() }
    }

    /// The same for numbers that must not be negative.
    pub fn of_lengths(notation: Notation) -> Self {
        Self { is_of_lengths: true, ..Self::of_coordinates(notation) }
    }

    /// The number in `cell`. Its unit is its own, or that in the cell `beside` it, or else that of its `column`.
    pub fn read(
        &mut self,
        line: usize,
        cell: &'a str,
        beside: &'a str,
        column: Option<Unit<'a>>,
    ) -> Result<BigRational> {
        let number = |text| self.notation.number(text).map_err(|problem| fault(line, problem));
        let (text, own) = split(cell);
        let value = match (own == "ft").then(|| feet_and_inches(cell)).flatten() {
            Some([feet, inches]) => number(feet)? + number(inches)? / BigRational::from_integer(12.into()),
            None => number(text)?,
        };
        if !own.is_empty() && !beside.is_empty() && own != beside {
            return Err(fault(line, format!("{} has a second unit, {}", quoted(cell), quoted(beside))));
        }
        if self.is_of_lengths && value.is_negative() {
            return Err(fault(line, format!("{} is negative", quoted(cell))));
        }
        self.convert(line, value, if own.is_empty() { beside } else { own }, column)
    }

    /// The unit of the numbers that have been read, if they have one.
    pub fn scale(&self) -> Option<Scale> {
        self.base.map(|(_, unit)| unit.scale())
    }

    /// `value`, which has the unit `own`, or else that of its `column`.
    fn convert(
        &mut self,
        line: usize,
        value: BigRational,
        own: &'a str,
        column: Option<Unit<'a>>,
    ) -> Result<BigRational> {
        if let (None, Some(unit)) = (self.base, column) {
            self.base = Some((line, unit));
        }
        let name = if own.is_empty() { column.map_or("", |unit| unit.name) } else { own };
        if name.is_empty() {
            // Zero is the same in any unit.
            self.bare = self.bare.or((value.numer().bits() > 0).then_some(line));
        } else if self.factors.iter().all(|known| known.0 != name) {
            self.learn(line, name)?;
        }
        if let (Some(bare), Some((other, unit))) = (self.bare, self.base) {
            let advice = "give each number its unit, or name one in the header, as in `length (m)`";
            return Err(fault(
                bare,
                format!("a number has no unit, but line {other} has {}; {advice}", quoted(unit.name)),
            ));
        }
        Ok(match self.factors.iter().find(|known| known.0 == name) {
            Some((_, Some(factor))) => value * factor,
            _ => value,
        })
    }

    fn learn(&mut self, line: usize, name: &'a str) -> Result<()> {
        let unit = Unit::new(name);
        let (first, base) = *self.base.get_or_insert((line, unit));
        // Letter case gives one unit many spellings, and each is searched for on every line.
        let Some(factor) = unit.factor(base).filter(|_| self.factors.len() < 200) else {
            let problem = format!("{} cannot be converted to the {} of line {first}", quoted(name), quoted(base.name));
            return Err(fault(line, format!("{problem}; use one unit throughout")));
        };
        self.factors.push((name, (factor.numer() != factor.denom()).then_some(factor)));
        Ok(())
    }

    /// The line and the kind of the unit, if that is a known one. Conversions and unknown units get a note.
    pub fn conclude(self, notes: &mut Vec<String>) -> Option<(usize, Kind)> {
        let (line, base) = self.base?;
        let converted: Vec<String> =
            self.factors.iter().filter(|known| known.1.is_some()).map(|known| quoted(known.0)).collect();
        if !converted.is_empty() {
            notes.push(format!("the units differ, so {} is converted to {}", listed(converted), quoted(base.name)));
        } else if !base.is_known() {
            notes.push(format!("{} is taken for a unit (line {line})", quoted(base.name)));
        }
        base.is_known().then_some((line, base.kind))
    }
}
