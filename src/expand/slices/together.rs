//! The slices of a norm, many at once.
//!
//! The coefficient of a monomial in the norm's symbols is a polynomial in the other variables, here called a *piece*.
//! Most of the work for its value at a point is shared by all pieces. So a *pass* evaluates as many as fit in memory,
//! modulo one prime. Each is then interpolated and checked, and one whose coefficients need another prime joins the next pass.

use std::collections::VecDeque;
use std::sync::Mutex;

use super::cut::by_degree;
use super::hull::least_lead;
use crate::base::attempt::{Attempt, Miss, require, retry};
use crate::base::{self, Context, workers};
use crate::expand::Result;
use crate::expand::norm::{Norm, Recording, Symbols};
use crate::expand::orbits::{Masks, Ranking, Representatives};
use crate::modular::reconstruction::Known;
use crate::modular::{Field, Lanes, Program};
use crate::poly::image::Image;
use crate::poly::{Poly, Var, var};
use crate::resultant::grid::{Axes, Bounds, Family, Homogenizer, Staircase, Target};
use crate::resultant::hull::{Fixed, Hull, Subset};

/// The share of the free memory that the values of a pass may take. The rest is for the terms.
const MEMORY_SHARE: f64 = 0.7;
/// About the bytes for each point of a piece while it becomes terms, beside its value.
const TERM_BYTES: f64 = 24.0;
/// A pass is long enough once its shared steps come to so few products for each of its points, and it has so many points.
const SHARED_PRODUCTS: f64 = 60.0;
const LEAST_POINTS: f64 = 2e6;
/// The pieces whose grids are listed at once.
const LISTED: usize = 32;

/// What a finished slice is given to: its place in the list of slices, and its stored terms.
pub type Receiver<'a> = dyn Fn(usize, &[Poly]) -> Result<()> + Sync + 'a;

pub struct Together<'a> {
    norm: Norm,
    recording: Recording,
    ranking: &'a Ranking<'a>,
    hull: Hull,
    /// The indices of the symbols, and the masks for monomials that are known in those.
    symbols: Vec<usize>,
    masks: Masks,
    axes: Axes,
    /// The index of the variable that is 1 on the grid.
    homogenizer: usize,
}

/// The name of a piece.
struct Monomial {
    slice: usize,
    /// In the symbols.
    exponents: Vec<u32>,
}

struct Piece {
    monomial: Monomial,
    /// The least exponent on each axis. The piece is interpolated without that factor.
    least: Vec<u32>,
    staircase: Staircase,
    target: Target,
    known: Mutex<Option<Known<Poly>>>,
}

/// A slice that waits for some of its pieces.
#[derive(Default)]
struct Unfinished {
    missing: usize,
    chunks: Vec<(Vec<u32>, Vec<Poly>)>,
}

/// A point modulo a prime, and the value of each piece of a pass there.
struct Witness {
    field: Field,
    point: Vec<u64>,
    values: Vec<u64>,
}

impl<'a> Together<'a> {
    pub fn new(
        norm: Norm,
        symbols: Symbols,
        ranking: &'a Ranking<'a>,
        hull: Hull,
        ctx: &Context,
    ) -> base::Result<Self> {
        let frame = &ranking.symmetry.frame;
        let recording = retry("a norm", |_| norm.removal.record(symbols, &frame.vars, ctx)?.ok_or(Miss::Unlucky))?;
        let symbols = Vec::from_iter(norm.removal.vars(symbols).iter().flat_map(|var| frame.vars.binary_search(var)));
        let mut others = Vec::from_iter((0..frame.vars.len()).filter(|index| !symbols.contains(index)));
        others.sort_by_key(|&index| frame.degrees[index]);
        let homogenizer = others.pop().unwrap_or(0);
        let vars = Vec::from_iter(others.iter().map(|&index| frame.vars[index].clone()));
        let degree = |vars: &[Var]| hull.most(subset(vars, &frame.vars), &Fixed::new([]));
        let axes = Axes { outer: vars.len() / 2, vars: vars.clone() }.tightest(&vars, degree);
        let masks = ranking.masks(|index| symbols.contains(&index));
        Ok(Self { norm, recording, ranking, hull, symbols, masks, axes, homogenizer })
    }

    /// The monomials in the symbols that have a slice's `exponents`, and may be first in an orbit.
    fn monomials(&self, exponents: &[u32]) -> Vec<Vec<u32>> {
        let mut all = vec![Vec::new()];
        for (at, index) in self.symbols.iter().enumerate() {
            let given = self.ranking.order.iter().zip(exponents).find(|fixed| fixed.0 == index).map(|fixed| *fixed.1);
            let longer = |known: Vec<u32>| {
                let range = self.hull.range(*index, &Fixed::new(self.symbols[..at].iter().copied().zip(known.clone())));
                range
                    .filter(|&next| given.is_none_or(|given| given == next))
                    .map(move |next| [&known[..], &[next]].concat())
            };
            all = all.into_iter().flat_map(longer).collect();
        }
        let least = if self.ranking.graded == self.symbols.len() { least_lead(&self.hull, self.ranking) } else { 0 };
        all.retain(|exponents| exponents.iter().sum::<u32>() >= least && self.ties(exponents).is_some());
        all
    }

    fn powers<'b>(&'b self, exponents: &'b [u32]) -> impl Iterator<Item = (usize, u32)> + 'b {
        self.symbols.iter().copied().zip(exponents.iter().copied())
    }

    /// The symmetries whose image of a term with these `exponents` may come before it, unless one surely does.
    fn ties(&self, exponents: &[u32]) -> Option<Vec<usize>> {
        let (images, mut tied) =
            (self.ranking.images(self.ranking.symmetry.frame.monomial(self.powers(exponents))), Vec::new());
        self.masks
            .may_lead_among(&Vec::from_iter(1..images.len()), |element| images[element], &mut tied)
            .then_some(tied)
    }

    fn axis(&self, axis: usize) -> usize {
        self.norm.vars.partition_point(|var| *var < self.axes.vars[axis])
    }

    fn piece(&self, slice: usize, exponents: &[u32], ctx: &Context) -> base::Result<Piece> {
        let (frame, fixed) = (&self.ranking.symmetry.frame, &Fixed::new(self.powers(exponents)));
        let (count, outer) = (self.axes.vars.len(), self.axes.outer);
        let least = Vec::from_iter((0..count).map(|axis| *self.hull.range(self.axis(axis), fixed).start()));
        let limit = |axes: &Vec<usize>| {
            let subset = axes.iter().map(|&axis| 1 << self.axis(axis)).sum();
            // All pieces must have the same columns, up to a total degree.
            match axes[0] >= outer && axes.len() < count - outer {
                true => self.hull.most(subset, &Fixed::new([])),
                false => self.hull.most(subset, fixed).saturating_sub(axes.iter().map(|&axis| least[axis]).sum()),
            }
        };
        let bounds =
            Bounds::new(self.axes.clone(), |subsets| base::Result::Ok(subsets.iter().map(limit).collect()), ctx)?;
        let what = || format!("a slice of about {:.1e} terms", bounds.points() / 3.0);
        ctx.ensure_memory(bounds.bytes() + bounds.points() * (8.0 + TERM_BYTES), what)?;
        let total = (frame.total as u32).saturating_sub(exponents.iter().chain(&least).sum());
        let (var, degree) = (frame.vars[self.homogenizer].clone(), frame.degrees[self.homogenizer]);
        let target = Target { splits: Vec::new(), homogenizer: Some(Homogenizer { var, degree, total }) };
        let monomial = Monomial { slice, exponents: exponents.to_vec() };
        Ok(Piece { monomial, least, staircase: bounds.staircase(ctx)?, target, known: Mutex::new(None) })
    }

    /// Computes the slices with these exponents, in any order.
    pub fn compute(&self, slices: &[&[u32]], receive: &Receiver, ctx: &Context) -> Result<()> {
        let order = by_degree(slices);
        let (ctx, unfinished) = (&ctx.with_memory_as_now(), Vec::from_iter(slices.iter().map(|_| Mutex::default())));
        let (mut order, mut waiting, mut listed) = (order.into_iter(), VecDeque::new(), VecDeque::<Piece>::new());
        let shared = Program::new(&self.recording.tape, &self.recording.shared()).products() as f64;
        loop {
            let (mut pass, mut points, mut largest, mut bytes) = (Vec::new(), 0.0, 0.0, 0.0);
            let held = listed.iter().filter_map(|piece| Some(workers::lock(&piece.known).as_ref()?.values.bytes()));
            let room = (ctx.free_memory() - held.sum::<usize>() as f64) * MEMORY_SHARE;
            while points <= (largest * shared / SHARED_PRODUCTS).max(LEAST_POINTS) {
                while listed.is_empty()
                    && waiting.len() < LISTED
                    && let Some(slice) = order.next()
                {
                    let monomials = self.monomials(slices[slice]);
                    *workers::lock(&unfinished[slice]) = Unfinished { missing: monomials.len(), chunks: Vec::new() };
                    monomials.is_empty().then(|| receive(slice, &[])).transpose()?;
                    waiting.extend(monomials.into_iter().map(|exponents| Monomial { slice, exponents }));
                }
                if listed.is_empty() {
                    let next = Vec::from_iter(waiting.drain(..LISTED.min(waiting.len())));
                    listed
                        .extend(workers::map(next.len(), &|at| self.piece(next[at].slice, &next[at].exponents, ctx))?);
                }
                let Some(own) = listed.front().map(|piece| &piece.staircase) else { break };
                (points, largest, bytes) =
                    (points + own.points() as f64, largest.max(own.points() as f64), bytes + own.bytes());
                if !pass.is_empty() && bytes + largest * TERM_BYTES * rayon::current_num_threads() as f64 > room {
                    break;
                }
                pass.extend(listed.pop_front());
            }
            if pass.is_empty() {
                return Ok(());
            }
            let is_done = self.run(&pass, &unfinished, receive, &ctx.silent())?;
            pass.into_iter().zip(is_done).rev().filter(|piece| !piece.1).for_each(|piece| listed.push_front(piece.0));
        }
    }

    /// The program whose outputs are the pieces of a `pass`.
    fn program(&self, pass: &[Piece]) -> Program {
        let mut recording = self.recording.clone();
        let multiplier = self.norm.multiplier(&mut recording.tape);
        let mut output = |piece: &Piece| {
            let tape = &mut recording.tape;
            let scale = piece.least.iter().enumerate().fold(multiplier, |scale, (axis, &least)| {
                let power = tape.pow(tape.input(self.axis(axis)), -(least as i32));
                tape.mul(scale, power)
            });
            recording.coefficient(&piece.monomial.exponents, scale)
        };
        let outputs = Vec::from_iter(pass.iter().map(&mut output));
        Program::new(&recording.tape, &outputs)
    }

    /// Takes the pieces of a `pass` modulo one more prime, and says which are finished.
    fn run(
        &self,
        pass: &[Piece],
        unfinished: &[Mutex<Unfinished>],
        receive: &Receiver,
        ctx: &Context,
    ) -> Result<Vec<bool>> {
        let (program, staircases) = (self.program(pass), Vec::from_iter(pass.iter().map(|piece| &piece.staircase)));
        let (family, field) = retry("the values of a norm", |_| {
            let lanes = Lanes::draw(ctx);
            Ok((Family::new(&staircases, &program, &self.norm.vars, lanes, ctx)?, lanes.field()))
        })?;
        let witness = |_| {
            let field = Field::random_with_bits(&mut ctx.generator(), Field::SCALAR_BITS);
            let point = self.norm.sample(field, ctx);
            Ok(Witness { values: program.values(&point, field).ok_or(Miss::Unlucky)?, field, point })
        };
        let rounds = Field::rounds_with_bits(Field::SCALAR_BITS, self.norm.degree.into(), self.norm.bits_bound());
        let witnesses = workers::map(rounds, &|_| retry("the values of a norm", witness))?;
        let finish = |at: usize| -> Result<bool> {
            let Piece { monomial: Monomial { slice, exponents }, target, .. } = &pass[at];
            let image = family.interpolate(at, target, ctx).map(|residues| Image { residues, field });
            let poly = match image.and_then(|image| self.conclude(&pass[at], image, at, &witnesses, ctx)) {
                Ok(None) => return Ok(false),
                Ok(Some(poly)) => poly,
                Err(Miss::Stop(error)) => return Err(error.into()),
                Err(Miss::Unlucky) => return Err(base::EngineError::Unverified { what: "a slice of a norm" }.into()),
            };
            let chunks = self.stored_terms(&pass[at], poly)?;
            let mut own = workers::lock(&unfinished[*slice]);
            own.chunks.push((exponents.clone(), chunks));
            own.missing -= 1;
            if own.missing == 0 {
                let mut chunks = std::mem::take(&mut own.chunks);
                drop(own);
                chunks.sort_by(|a, b| a.0.cmp(&b.0));
                receive(*slice, &Vec::from_iter(chunks.into_iter().flat_map(|piece| piece.1)))?;
            }
            Ok(true)
        };
        workers::map(pass.len(), &finish)
    }

    /// The polynomial of the piece at `index` in its pass, if one more `image` is enough.
    fn conclude(
        &self,
        piece: &Piece,
        image: Image,
        index: usize,
        witnesses: &[Witness],
        ctx: &Context,
    ) -> Attempt<Option<Poly>> {
        let earlier = workers::lock(&piece.known).take();
        let known = match earlier {
            Some(mut known) => known.add(image, ctx).map(|()| known)?,
            None => Known::new(image),
        };
        let places = Vec::from_iter(var::positions(known.values.vars(), &self.norm.vars).flatten());
        let agrees = |Witness { field, point, values }: &Witness| {
            known.values.evaluate_mod(*field, &Vec::from_iter(places.iter().map(|&at| point[at]))) == values[index]
        };
        if known.has_room() && witnesses.iter().all(agrees) {
            return Ok(Some(known.values));
        }
        require(known.modulus.bits() as f64 <= self.norm.bits_bound())?;
        *workers::lock(&piece.known) = Some(known);
        Ok(None)
    }

    /// The terms of a piece that are first in their orbits.
    fn stored_terms(&self, piece: &Piece, poly: Poly) -> base::Result<Vec<Poly>> {
        let (frame, mut chunks) = (&self.ranking.symmetry.frame, Vec::new());
        let least = piece.least.iter().enumerate().map(|(axis, &least)| (self.axis(axis), least));
        let factor = frame.monomial(self.powers(&piece.monomial.exponents).chain(least));
        let (tied, mut outcome) = (self.ties(&piece.monomial.exponents).unwrap_or_default(), Ok(()));
        let keep = &mut |chunk| {
            chunks.push(chunk);
            Ok(())
        };
        let mut representatives = Representatives::new(self.ranking, keep);
        frame.each_key(&poly, |term, key| {
            if outcome.is_ok() && self.ranking.leads_among(&tied, key + factor) {
                outcome = representatives.take(key + factor, |list| list.push_from(poly.numerators(), term));
            }
        });
        outcome.and_then(|()| representatives.flush()).map(|()| chunks)
    }
}

fn subset(vars: &[Var], all: &[Var]) -> Subset {
    vars.iter().flat_map(|var| all.binary_search(var)).map(|index| 1 << index).sum()
}
