//! The irreducible factors of an unexpanded resultant: how many, how often, and of which degrees.
//!
//! The resultant is restricted exactly to a line with small integer coordinates, and factored there over Z. Each factor
//! of the resultant restricts to a product of those factors, and by Hilbert's irreducibility theorem almost always to
//! just one. That is confirmed by lifting them to random planes through the line, where their product must be the
//! resultant again. The same lifting carries a factor to any other line or point (Kaltofen and Trager, 1990).

use rand::RngExt;
use rayon::prelude::*;

use super::extent::Extent;
use super::operands::Operands;
use super::section::Planes;
use crate::base::attempt::{Attempt, Miss, require, retry};
use crate::base::{Context, Result};
use crate::modular::{Field, Lanes, Plane, UniPoly};
use crate::poly::Poly;
use crate::univariate::IntPoly;

/// What is known of a factor before it is built.
pub struct Outline {
    /// Its restriction to the probe's line, up to a constant. This is irreducible. So the factor is too, if the
    /// line keeps the total degree, which is proved only where that meets Bézout's bound.
    on_line: IntPoly,
    pub multiplicity: u32,
    pub extent: Extent,
}

/// The factors near a random point, modulo a prime.
pub struct LocalFactors {
    pub lanes: Lanes,
    pub point: Vec<u64>,
    /// Each factor on the line through the point that is parallel to the probe's, made monic.
    parallel: Vec<UniPoly>,
    /// For each factor and variable, the factor on the line from the point along that variable, scaled as above.
    pub axes: Vec<Vec<UniPoly>>,
}

/// The factorization of a resultant, in outline.
pub struct Probe {
    origin: Vec<i64>,
    direction: Vec<i64>,
    pub outlines: Vec<Outline>,
    /// The local factors that the degrees were read from. An irreducible resultant needs none.
    pub local: Option<LocalFactors>,
}

/// The coordinates of the first line have this many bits, and each later try has one more. Small ones keep the exact
/// restriction short, and a line on which a factor splits is only a retry.
const LINE_BITS: u32 = 8;

/// On how many random planes the factors of a line must lift, for a resultant of this total degree whose restriction
/// has coefficients of `bits` bits.
///
/// A false factor lifts to a power series that does not end. A plane misses that only if it is a zero of the series'
/// first surplus coefficient. With d = degree + 1, each of at most d lifting steps divides by a resultant of two factors,
/// whose degree is under d² and which has about d·(bits + d) bits. So the numerator of that coefficient has a degree
/// under d³, and about d²·(bits + d) bits. The count depends only on the logarithms of the two.
fn confirmations(degree: u32, bits: u64) -> usize {
    let d = f64::from(degree + 1);
    Field::rounds(d.powi(3), d * d * (bits as f64 + d))
}

impl Probe {
    /// Probes a resultant of positive degree.
    pub fn new(operands: &Operands, extent: &Extent, ctx: &Context) -> Result<Self> {
        ctx.phase("probing", 0);
        retry("the factors of a resultant", |earlier| Self::on_random_line(operands, extent, LINE_BITS + earlier, ctx))
    }

    /// The total degree of each factor on a random line. Almost always these are the factors' own, but nothing
    /// confirms that.
    pub fn likely_degrees(operands: &Operands, extent: &Extent, ctx: &Context) -> Result<Vec<usize>> {
        let (probe, _) =
            retry("a resultant on a line", |earlier| Self::unconfirmed(operands, extent, LINE_BITS + earlier, ctx))?;
        Ok(probe.outlines.iter().filter_map(|outline| outline.on_line.degree()).collect())
    }

    /// The factors on a line whose coordinates have `bits` bits, and the resultant there.
    fn unconfirmed(operands: &Operands, extent: &Extent, bits: u32, ctx: &Context) -> Attempt<(Self, IntPoly)> {
        let mut rng = ctx.generator();
        let mut point = || operands.vars.iter().map(|_| rng.random_range(-(1 << bits)..=1 << bits)).collect();
        let mut probe = Self { origin: point(), direction: point(), outlines: Vec::new(), local: None };
        let line = operands.exact_line(&probe.origin, &probe.direction, bits, ctx)?;
        require(line.degree() == Some(extent.total as usize))?;
        let outline = |(on_line, multiplicity)| Outline { on_line, multiplicity, extent: extent.clone() };
        probe.outlines = line.factor(ctx)?.into_iter().map(outline).collect();
        Ok((probe, line))
    }

    /// One try, on a line whose coordinates have `bits` bits.
    pub fn on_random_line(operands: &Operands, extent: &Extent, bits: u32, ctx: &Context) -> Attempt<Self> {
        let (mut probe, line) = Self::unconfirmed(operands, extent, bits, ctx)?;
        if probe.is_irreducible() {
            return Ok(probe);
        }
        let rounds = confirmations(extent.total, line.max_bits());
        let confirm = |_| {
            let field = Field::random(&mut ctx.generator());
            probe.carry(operands, &operands.sample(field, ctx), Lanes::new(field, ctx), ctx).map(drop)
        };
        let (local, confirmed) =
            rayon::join(|| probe.local_factors(operands, ctx), || (1..rounds).into_par_iter().try_for_each(confirm));
        let local = confirmed.and(local)?;
        for (outline, axes) in probe.outlines.iter_mut().zip(&local.axes) {
            let degrees = axes.iter().map(|axis| axis.degree().unwrap_or(0) as u32).collect();
            outline.extent = Extent { total: outline.on_line.degree().unwrap_or(0) as u32, degrees };
        }
        // No degree is too high, so if they add up none is too low.
        let sum = |i: usize| probe.outlines.iter().map(|o| o.multiplicity * o.extent.degrees[i]).sum::<u32>();
        require((0..operands.vars.len()).map(sum).eq(extent.degrees.iter().copied()))?;
        Ok(Self { local: Some(local), ..probe })
    }

    pub fn is_irreducible(&self) -> bool {
        matches!(self.outlines[..], [Outline { multiplicity: 1, .. }])
    }

    /// Lifts each factor from `starts`, its monic restriction to the line z = 0, to the plane of `product`.
    fn lift(
        &self,
        product: &Plane,
        starts: &[UniPoly],
        is_general: bool,
        field: Field,
        ctx: &Context,
    ) -> Attempt<Vec<Plane>> {
        let lift = |(outline, start): (&Outline, &UniPoly)| {
            product.factor(start, outline.multiplicity, is_general, field, ctx)?.ok_or(Miss::Unlucky)
        };
        let factors = self.outlines.iter().zip(starts).map(lift).collect::<Attempt<Vec<_>>>()?;
        let (z, mut expected) = (field.sample(&mut ctx.generator()), UniPoly::one());
        for (outline, factor) in self.outlines.iter().zip(&factors) {
            let factor = factor.along(z, field);
            (0..outline.multiplicity).for_each(|_| expected = expected.mul(&factor, field));
        }
        require(expected == product.along(z, field).monic(field))?;
        Ok(factors)
    }

    /// Each factor on the parallel line through `point`, made monic.
    fn carry(&self, operands: &Operands, point: &[u64], lanes: Lanes, ctx: &Context) -> Attempt<Vec<UniPoly>> {
        let field = lanes.field();
        let starts: Vec<_> = self.outlines.iter().map(|outline| outline.on_line.reduce(field).monic(field)).collect();
        require(self.outlines.iter().zip(&starts).all(|(outline, start)| outline.on_line.degree() == start.degree()))?;
        let origin = field.of_ints(&self.origin);
        let step = point.iter().zip(&origin).map(|(&to, &from)| field.sub(to, from)).collect();
        let planes = Planes { origin: &origin, along: &field.of_ints(&self.direction), across: &[step] };
        let factors =
            operands.on_planes(&planes, &|product| self.lift(&product, &starts, false, field, ctx), lanes, ctx)?;
        Ok(factors[0].iter().map(|factor| factor.along(1, field)).collect())
    }

    /// The factors near a fresh point modulo a fresh prime.
    pub fn local_factors(&self, operands: &Operands, ctx: &Context) -> Attempt<LocalFactors> {
        let lanes = Lanes::draw(ctx);
        let point = operands.sample(lanes.field(), ctx);
        let mut local =
            LocalFactors { parallel: self.carry(operands, &point, lanes, ctx)?, lanes, point, axes: Vec::new() };
        let ones = vec![1; operands.vars.len()];
        let axes: Vec<_> = (0..ones.len()).map(|i| Operands::direction(&ones, &[i])).collect();
        local.axes = self.lines(operands, &local, &axes, ctx)?;
        Ok(local)
    }

    /// Each factor on the line from the point of `local` in each of `directions`.
    pub fn lines(
        &self,
        operands: &Operands,
        local: &LocalFactors,
        directions: &[Vec<u64>],
        ctx: &Context,
    ) -> Attempt<Vec<Vec<UniPoly>>> {
        let planes =
            Planes { origin: &local.point, along: &local.lanes.field().of_ints(&self.direction), across: directions };
        let study = |product| {
            let factors = self.lift(&product, &local.parallel, true, local.lanes.field(), ctx)?;
            Ok(Vec::from_iter(factors.iter().map(Plane::across)))
        };
        let found = operands.on_planes(&planes, &study, local.lanes, ctx)?;
        Ok((0..self.outlines.len()).map(|index| found.iter().map(|lines| lines[index].clone()).collect()).collect())
    }

    /// Whether the factor at `index` is zero at `point`.
    pub fn vanishes(
        &self,
        index: usize,
        operands: &Operands,
        point: &[u64],
        field: Field,
        ctx: &Context,
    ) -> Attempt<bool> {
        Ok(self.carry(operands, point, Lanes::new(field, ctx), ctx)?[index].coefficient(0) == 0)
    }

    /// Whether `factor`, a factor of the resultant, is the one at `index`.
    pub fn identifies(&self, index: usize, factor: &Poly, operands: &Operands, ctx: &Context) -> Result<bool> {
        let outline = &self.outlines[index];
        if !outline.extent.describes(factor, operands) {
            return Ok(false);
        }
        // On the line it is a product of the known factors, which stay coprime modulo all but a few primes.
        let field = std::iter::repeat_with(|| Field::random(&mut ctx.generator())).find(|&field| {
            let product = self.outlines.iter().fold(UniPoly::one(), |p, o| p.mul(&o.on_line.reduce(field), field));
            product.is_square_free(field) && self.outlines.iter().all(|o| field.of_big(o.on_line.leading()) != 0)
        });
        let field = field.expect("the supply of primes is endless");
        let line =
            operands.restrict(factor, &field.of_ints(&self.origin), &field.of_ints(&self.direction), field, ctx)?;
        Ok(line.monic(field) == outline.on_line.reduce(field).monic(field))
    }
}
