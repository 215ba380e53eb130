//! What a run remembers of the files that it has read, since a map of lengths or points holds only numbers.

use std::sync::Arc;

use super::Value;
use super::error::{Error, Result};
use crate::formats::read::{Names, Scale};
use crate::graph::Vertex;

#[derive(Clone, Default)]
pub struct Inputs {
    units: rpds::HashTrieMapSync<String, Measure>,
    molecules: rpds::ListSync<Arc<Molecule>>,
}

/// The unit in which the numbers of one file were given to the program.
#[derive(Clone)]
pub struct Measure {
    pub path: String,
    pub unit: Scale,
    /// Whether the user has asked for it.
    pub is_asked: bool,
}

pub struct Molecule {
    pub points: Value,
    pub elements: Names,
}

impl Inputs {
    /// Notes a reading, which replaces an earlier one of the same `source`. It is refused if another file's numbers are
    /// in another unit, unless the user has asked for both.
    pub fn add_measure(&mut self, source: String, new: Measure) -> Result<()> {
        let clashes = |old: &Measure| old.unit != new.unit && !(old.is_asked && new.is_asked);
        let clash = self.units.iter().filter(|(other, old)| **other != source && clashes(old)).min_by_key(|it| it.0);
        if let Some((_, old)) = clash {
            let problem = format!("{} gives its numbers in {}, but {} in {}", new.path, new.unit, old.path, old.unit);
            let advice =
                format!("give each reader a `unit`, such as `unit = \"{}\"`, to which it converts", old.unit.name());
            return Err(Error::new(format!("{problem}; {advice}")));
        }
        self.units.insert_mut(source, new);
        Ok(())
    }

    /// The unit of some file that has been read.
    pub fn any_unit(&self) -> Option<&Scale> {
        self.units.values().next().map(|measure| &measure.unit)
    }

    pub fn last_molecule(&self) -> Option<&Molecule> {
        self.molecules.first().map(|molecule| &**molecule)
    }

    pub fn add_molecule(&mut self, molecule: Molecule) {
        self.molecules.push_front_mut(Arc::new(molecule));
    }

    /// The elements of the molecule that `points` is, or else of those that have just its `vertices`.
    pub fn elements(&self, points: &Value, vertices: &[Vertex]) -> Result<Option<Names>> {
        if let Some(same) = self.molecules.iter().find(|molecule| molecule.points == *points) {
            return Ok(Some(same.elements.clone()));
        }
        let mut alike = self.molecules.iter().map(|it| &it.elements).filter(|it| it.keys().eq(vertices));
        let first = alike.next();
        if alike.any(|other| Some(other) != first) {
            let problem = format!("different molecules of {} atoms have been read", vertices.len());
            return Err(Error::new(problem).help("say which this is, with `names = read_names(path)`"));
        }
        Ok(first.cloned())
    }
}
