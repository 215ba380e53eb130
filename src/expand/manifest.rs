//! The file that fixes a job: the polynomial's variables and symmetries, its slices, and its value at two points.
//!
//! Those values are the *anchors*. They tell whether a script describes the same polynomial, whatever release of crt
//! runs it, and whether the slices add up to it. The hash of the manifest names the job, and every slice repeats it.

use std::io::Read;
use std::path::Path;

use serde_json::{Value, json};

use super::error::Fault;
use super::{ExpandError, Result};
use crate::context::Context;
use crate::formats::text::Decoder;
use crate::modular::Field;
use crate::poly::Var;
use crate::poly::orbits::{Frame, MAX_ORDER, Permutation, Point, Symmetry};
use crate::poly::resultant::slices::{Cut, Recipe};
use crate::{atomic, cayley};

const NAME: &str = "job.json";
const KIND: &str = "crt expansion";
const VERSION: u64 = 1;
const MAX_BYTES: u64 = 8 << 20;
const ANCHORS: usize = 2;
const ANCHOR_BITS: u32 = 61;

/// A point, and the polynomial's value there.
pub struct Anchor {
    pub point: Point,
    pub value: u64,
}

pub struct Manifest {
    pub job: blake3::Hash,
    pub symmetry: Symmetry,
    pub cut: Cut,
    pub anchors: Vec<Anchor>,
}

/// The permutations of the variables by generators of their graph's automorphisms.
fn automorphisms(vars: &[Var], ctx: &Context) -> Result<Vec<Vec<usize>>> {
    let generators = cayley::graph_of(vars).canonical(ctx)?.automorphisms;
    let images = generators.iter().filter_map(|relabelling| {
        vars.iter().map(|var| vars.binary_search(&var.relabel(&|vertex| relabelling.apply(vertex))).ok()).collect()
    });
    Ok(images.collect())
}

impl Manifest {
    /// The manifest of a new job. Every machine makes the same one.
    pub fn design(recipe: &Recipe, ctx: &Context) -> Result<Self> {
        let symmetry = recipe.symmetry(&automorphisms(&recipe.frame.vars, ctx)?, ctx)?;
        let cut = recipe.cut(&symmetry, ctx)?;
        let (mut rng, mut anchors) = (fastrand::Rng::with_seed(recipe.seed()), Vec::new());
        while anchors.len() < ANCHORS {
            ctx.check()?;
            let point = Point::random(Field::random_with_bits(&mut rng, ANCHOR_BITS), &recipe.frame, &mut rng);
            anchors.extend(recipe.value(&point, ctx)?.map(|value| Anchor { point, value }));
        }
        let mut manifest = Self { job: blake3::hash(&[]), symmetry, cut, anchors };
        manifest.job = name_of(&manifest.to_json());
        Ok(manifest)
    }

    /// Whether this is a job for the polynomial of `recipe`.
    pub fn is_for(&self, recipe: &Recipe, ctx: &Context) -> Result<bool> {
        let agrees = |anchor: &Anchor| Ok(recipe.value(&anchor.point, ctx)? == Some(anchor.value));
        let all_agree = || self.anchors.iter().try_fold(true, |all, anchor| agrees(anchor).map(|this| all && this));
        if self.symmetry.frame == recipe.frame { all_agree() } else { Ok(false) }
    }

    /// The name of the file of the slice at `index`.
    pub fn file_name(&self, index: usize) -> String {
        let exponents: String = self.cut.slices[index].iter().map(|exponent| format!("_{exponent}")).collect();
        format!("slice{exponents}.{}", super::slice::EXTENSION)
    }

    fn to_json(&self) -> Value {
        let Frame { vars, degrees, total, is_homogeneous, .. } = &self.symmetry.frame;
        let var = |var: &Var| match var {
            Var::Distance(i, j) => json!([i, j]),
            Var::Symbol(name) => json!(**name),
        };
        let element = |g: &Permutation| json!({"images": g.images, "negates": g.negates});
        let anchor = |Anchor { point, value }: &Anchor| json!({"prime": point.field.prime(), "point": point.coordinates, "value": value});
        json!({
            "format": KIND,
            "version": VERSION,
            "variables": vars.iter().map(var).collect::<Value>(),
            "degrees": degrees,
            "degree": total,
            "homogeneous": is_homogeneous,
            "symmetries": self.symmetry.elements().iter().map(element).collect::<Value>(),
            "order": self.cut.order,
            "points": self.cut.points,
            "anchors": self.anchors.iter().map(anchor).collect::<Value>(),
            "slices": self.cut.slices,
        })
    }

    /// Writes the manifest into `folder`, unless there is one already.
    pub fn create(&self, folder: &Path) -> Result<()> {
        let (path, mut document) = (folder.join(NAME), self.to_json());
        document["job"] = self.job.to_hex().as_str().into();
        atomic::create(&path, format!("{document}\n").as_bytes()).map_err(ExpandError::io("write", &path))
    }

    /// The manifest in `folder`, if it has one.
    pub fn find(folder: &Path) -> Result<Option<Self>> {
        match Self::read(folder) {
            Err(ExpandError::Manifest { fault: Fault::Missing, .. }) => Ok(None),
            manifest => manifest.map(Some),
        }
    }

    /// The manifest in `folder`.
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(NAME);
        let read = || {
            let mut text = Vec::new();
            Decoder::new(super::slice::open(&path)?).take(MAX_BYTES).read_to_end(&mut text).map_err(|fault| {
                if fault.kind() == std::io::ErrorKind::InvalidData {
                    Fault::Damaged("it is not text")
                } else {
                    fault.into()
                }
            })?;
            let mut document: Value = serde_json::from_slice(&text).map_err(|_| Fault::Damaged("it is not JSON"))?;
            match document["version"].as_u64().filter(|_| document["format"] == KIND) {
                Some(VERSION) => {}
                Some(newer) if newer > VERSION => return Err(Fault::Newer(newer)),
                _ => return Err(Fault::Damaged("it is not a manifest of `crt expand`")),
            }
            let declared = document.as_object_mut().and_then(|fields| fields.shift_remove("job"));
            let job = name_of(&document);
            if declared.is_none_or(|declared| declared != job.to_hex().as_str()) {
                return Err(Fault::Damaged("its checksum does not match"));
            }
            Self::from_json(&document, job).ok_or(Fault::Damaged("its fields do not fit together"))
        };
        read().map_err(|fault| ExpandError::Manifest { path, fault })
    }

    fn from_json(document: &Value, job: blake3::Hash) -> Option<Self> {
        let var = |item: &Value| match item.as_str() {
            Some(name) => Var::is_name(name).then(|| Var::symbol(name)),
            None => numbers(item)?
                .try_into()
                .ok()
                .filter(|&[i, j]: &[u32; 2]| 0 < i && i < j)
                .map(|[i, j]| Var::Distance(i, j)),
        };
        let (vars, degrees) = (list(&document["variables"], var)?, numbers::<u32>(&document["degrees"])?);
        let (count, total) = (vars.len(), document["degree"].as_u64()?);
        (count > 0 && degrees.len() == count && !degrees.contains(&0) && total > 0).then_some(())?;
        vars.is_sorted_by(|a, b| a < b).then_some(())?;
        let frame = Frame::new(vars, degrees, total, document["homogeneous"].as_bool()?).ok()?;

        let permutation = |item: &Value| {
            numbers::<usize>(item).filter(|images| images.len() == count && (0..count).all(|i| images.contains(&i)))
        };
        let element = |item: &Value| {
            let images = permutation(&item["images"])?;
            images.iter().map(|&image| &frame.degrees[image]).eq(&frame.degrees).then_some(())?;
            Some(Permutation { images, negates: item["negates"].as_bool()? })
        };
        let elements = list(&document["symmetries"], element)?;
        (elements.len() <= MAX_ORDER && elements.first()?.images.is_sorted()).then_some(())?;

        let (order, slices) = (permutation(&document["order"])?, list(&document["slices"], numbers::<u32>)?);
        let depth = slices.first()?.len();
        let fits = |exponents: &Vec<u32>| {
            exponents.len() == depth && exponents.iter().zip(&order).all(|(&exponent, &i)| exponent <= frame.degrees[i])
        };
        (depth <= count.saturating_sub(2) && slices.iter().all(fits) && slices.is_sorted_by(|a, b| a < b))
            .then_some(())?;

        let anchor = |item: &Value| {
            let prime = item["prime"].as_u64().filter(|&p| (1 << 32..1 << 62).contains(&p) && Field::is_prime(p))?;
            let coordinates =
                numbers::<u64>(&item["point"]).filter(|all| all.len() == count && all.iter().all(|&x| x < prime))?;
            Some(Anchor { point: Point { field: Field::new(prime), coordinates }, value: item["value"].as_u64()? })
        };
        let anchors = list(&document["anchors"], anchor).filter(|anchors| anchors.len() == ANCHORS)?;
        let cut = Cut { order, slices, points: document["points"].as_u64()? };
        Some(Self { job, symmetry: Symmetry::new(frame, elements), cut, anchors })
    }
}

/// The hash of a document, which laying it out anew does not change.
fn name_of(document: &Value) -> blake3::Hash {
    let mut document = document.clone();
    document.sort_all_objects();
    blake3::hash(document.to_string().as_bytes())
}

fn list<T>(value: &Value, item: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(item).collect()
}

/// A list of whole numbers.
pub fn numbers<T: TryFrom<u64>>(value: &Value) -> Option<Vec<T>> {
    list(value, |item| item.as_u64()?.try_into().ok())
}
