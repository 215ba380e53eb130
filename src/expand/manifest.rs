//! The file that fixes a job: the polynomial's variables and symmetries, its slices, and its value at two points.
//!
//! Those values are the *anchors*. They tell whether a script describes the same polynomial, whatever release of crt
//! runs it, and whether the slices add up to it. The hash of the manifest names the job, and every slice repeats it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use num_traits::Zero;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::error::Fault;
use super::orbits::{Frame, MAX_ORDER, Permutation, Point, Symmetry};
use super::slices::{Cut, Sliceable, automorphisms};
use super::{ExpandError, Result};
use crate::base::{Context, atomic};
use crate::modular::Field;
use crate::poly::Var;
use crate::resultant::hull::VARIABLES;
use crate::rigidity::Dimension;
use crate::vertex::Vertex;

pub const SLICE_EXTENSION: &str = "crs";
const NAME: &str = "job.json";
const KIND: &str = "crt expansion";
/// The version with any vertices, that with a dimension, and that with neither. A job has the lowest that serves, so
/// that every release cuts and names it alike.
const VERSION: u64 = 3;
const SPACE_VERSION: u64 = 2;
const PLANE_VERSION: u64 = 1;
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

/// The fields of `job.json`, but for the hash of them all.
#[derive(Serialize, Deserialize)]
struct Record {
    format: String,
    version: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    dimension: Option<usize>,
    variables: Vec<VariableRecord>,
    degrees: Vec<u32>,
    degree: u64,
    homogeneous: bool,
    symmetries: Vec<Permutation>,
    order: Vec<usize>,
    #[serde(default, skip_serializing_if = "Zero::is_zero")]
    graded: usize,
    points: u64,
    anchors: Vec<AnchorRecord>,
    slices: Vec<Vec<u32>>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum VariableRecord {
    Distance(VertexRecord, VertexRecord),
    Symbol(String),
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum VertexRecord {
    Number(u32),
    Name(String),
    Large { digits: String },
}

#[derive(Serialize, Deserialize)]
struct AnchorRecord {
    prime: u64,
    point: Vec<u64>,
    value: u64,
}

impl VariableRecord {
    fn of(var: &Var) -> Self {
        match var {
            &Var::Distance(i, j) => Self::Distance(VertexRecord::of(i), VertexRecord::of(j)),
            Var::Symbol(name) => Self::Symbol(name.to_string()),
        }
    }

    fn validate(&self) -> Option<Var> {
        match self {
            Self::Distance(i, j) => {
                let (i, j) = (i.validate()?, j.validate()?);
                (i < j).then_some(Var::Distance(i, j))
            }
            Self::Symbol(name) => Var::is_name(name).then(|| Var::symbol(name)),
        }
    }
}

impl VertexRecord {
    fn of(vertex: Vertex) -> Self {
        match (vertex.name(), vertex.number().map(u32::try_from)) {
            (Some(name), _) => Self::Name(name.into()),
            (_, Some(Ok(number))) => Self::Number(number),
            _ => Self::Large { digits: vertex.to_string() },
        }
    }

    fn validate(&self) -> Option<Vertex> {
        match self {
            &Self::Number(number) => Some(number.into()),
            Self::Name(name) => Vertex::named(name).ok(),
            Self::Large { digits } => Vertex::of_digits(digits),
        }
    }
}

fn version_for(vars: &[Var], dimension: Dimension) -> u64 {
    match dimension {
        _ if vars.iter().any(Var::has_labels) => VERSION,
        Dimension::PLANE => PLANE_VERSION,
        _ => SPACE_VERSION,
    }
}

impl AnchorRecord {
    fn of(Anchor { point, value }: &Anchor) -> Self {
        Self { prime: point.field.prime(), point: point.coordinates.clone(), value: *value }
    }

    fn validate(self, variables: usize) -> Option<Anchor> {
        let Self { prime, point: coordinates, value } = self;
        let is_prime = (1 << 32..1 << 62).contains(&prime) && Field::is_prime(prime);
        let is_point = coordinates.len() == variables && coordinates.iter().all(|&x| x < prime);
        (is_prime && is_point).then(|| Anchor { point: Point { field: Field::new(prime), coordinates }, value })
    }
}

impl Manifest {
    /// The manifest of a new job. Every machine makes the same one.
    pub fn design(sliceable: &Sliceable, ctx: &Context) -> Result<Self> {
        let symmetry = sliceable.symmetry(&automorphisms(&sliceable.frame.vars, ctx)?, ctx)?;
        let cut = sliceable.cut(&symmetry, ctx)?;
        let (mut rng, mut anchors) = (fastrand::Rng::with_seed(sliceable.seed()), Vec::new());
        while anchors.len() < ANCHORS {
            ctx.check()?;
            let point = Point::random(Field::random_with_bits(&mut rng, ANCHOR_BITS), &sliceable.frame, &mut rng);
            anchors.extend(sliceable.value(&point, ctx)?.map(|value| Anchor { point, value }));
        }
        let mut manifest = Self { job: blake3::hash(&[]), symmetry, cut, anchors };
        manifest.job = name_of(&manifest.to_json());
        Ok(manifest)
    }

    /// Whether this is a job for the polynomial of `sliceable`.
    pub fn is_for(&self, sliceable: &Sliceable, ctx: &Context) -> Result<bool> {
        let agrees = |anchor: &Anchor| Ok(sliceable.value(&anchor.point, ctx)? == Some(anchor.value));
        let all_agree = || self.anchors.iter().try_fold(true, |all, anchor| agrees(anchor).map(|this| all && this));
        // Only a norm's slices are computed under a graded ranking.
        let is_ranked_alike = (self.cut.graded > 0) == sliceable.is_norm();
        if is_ranked_alike && self.symmetry.frame == sliceable.frame { all_agree() } else { Ok(false) }
    }

    /// The name of the file of the slice at `index`.
    pub fn file_name(&self, index: usize) -> String {
        let exponents: String = self.cut.slices[index].iter().map(|exponent| format!("_{exponent}")).collect();
        format!("slice{exponents}.{SLICE_EXTENSION}")
    }

    fn to_json(&self) -> Value {
        let Frame { vars, degrees, total, is_homogeneous, dimension, .. } = &self.symmetry.frame;
        let version = version_for(vars, *dimension);
        let dimension = (*dimension != Dimension::PLANE).then(|| dimension.axes());
        let Cut { order, graded, slices, points } = self.cut.clone();
        serde_json::json!(Record {
            format: KIND.into(),
            version,
            dimension,
            variables: vars.iter().map(VariableRecord::of).collect(),
            degrees: degrees.clone(),
            degree: *total,
            homogeneous: *is_homogeneous,
            symmetries: self.symmetry.elements().to_vec(),
            order,
            graded,
            points,
            anchors: self.anchors.iter().map(AnchorRecord::of).collect(),
            slices,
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
            open(&path)?.take(MAX_BYTES).read_to_end(&mut text)?;
            let mut document: Value = serde_json::from_slice(&text).map_err(|_| Fault::Damaged("it is not JSON"))?;
            match document["version"].as_u64().filter(|_| document["format"] == KIND) {
                Some(PLANE_VERSION..=VERSION) => {}
                Some(newer) if newer > VERSION => return Err(Fault::Newer(newer)),
                _ => return Err(Fault::Damaged("it is not a manifest of `crt expand`")),
            }
            let declared = document.as_object_mut().and_then(|fields| fields.shift_remove("job"));
            let job = name_of(&document);
            if declared.is_none_or(|declared| declared != job.to_hex().as_str()) {
                return Err(Fault::Damaged("its checksum does not match"));
            }
            let record = serde_json::from_value(document).ok();
            record
                .and_then(|record| Self::validate(record, job))
                .ok_or(Fault::Damaged("its fields do not fit together"))
        };
        read().map_err(|fault| ExpandError::Manifest { path, fault })
    }

    /// The manifest of `record`, if its fields fit together.
    fn validate(record: Record, job: blake3::Hash) -> Option<Self> {
        let dimension = record.dimension.map_or(Some(Dimension::PLANE), Dimension::new)?;
        let Record {
            version,
            variables,
            degrees,
            degree,
            homogeneous,
            symmetries,
            order,
            graded,
            points,
            anchors,
            slices,
            ..
        } = record;
        let vars: Vec<Var> = variables.iter().map(VariableRecord::validate).collect::<Option<_>>()?;
        if version != version_for(&vars, dimension) {
            return None;
        }
        let count = vars.len();
        let has_degrees = count > 0 && degrees.len() == count && !degrees.contains(&0) && degree > 0;
        (has_degrees && vars.is_sorted_by(|a, b| a < b)).then_some(())?;

        let is_permutation = |images: &[usize]| images.len() == count && (0..count).all(|i| images.contains(&i));
        let keeps_degrees = |images: &[usize]| images.iter().map(|&image| &degrees[image]).eq(&degrees);
        let are_symmetries = symmetries.iter().all(|g| is_permutation(&g.images) && keeps_degrees(&g.images));
        (are_symmetries && symmetries.len() <= MAX_ORDER && symmetries.first()?.images.is_sorted()).then_some(())?;

        let depth = slices.first()?.len();
        let fits = |slice: &Vec<u32>| slice.len() == depth && slice.iter().zip(&order).all(|(&e, &i)| e <= degrees[i]);
        let is_cut = is_permutation(&order) && depth <= count.saturating_sub(2) && slices.iter().all(fits);
        let is_gradable = graded <= count && count <= *VARIABLES.end() && degrees.iter().all(|&own| own < 128);
        (graded == 0 || is_gradable && degree < 2048).then_some(())?;
        (is_cut && slices.is_sorted_by(|a, b| a < b) && anchors.len() == ANCHORS).then_some(())?;

        let anchors = anchors.into_iter().map(|anchor| anchor.validate(count)).collect::<Option<_>>()?;
        let symmetry = Symmetry::new(Frame::new(vars, degrees, degree, homogeneous, dimension).ok()?, symmetries);
        Some(Self { job, symmetry, cut: Cut { order, graded, slices, points }, anchors })
    }
}

/// The hash of a document, which laying it out anew does not change.
fn name_of(document: &Value) -> blake3::Hash {
    let mut document = document.clone();
    document.sort_all_objects();
    blake3::hash(document.to_string().as_bytes())
}

/// Opens a plain file. Opening a pipe would wait for ever.
pub fn open(path: &Path) -> std::result::Result<File, Fault> {
    if !path.metadata()?.is_file() {
        return Err(Fault::Unreadable(io::Error::other("it is not a plain file")));
    }
    Ok(File::open(path)?)
}
