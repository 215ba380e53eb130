//! The irreducible factors of an unexpanded resultant: how many, how often, and of which degrees.
//!
//! The resultant is restricted exactly to a line with small integer coordinates, and factored there over Z. Each factor
//! of the resultant restricts to a product of those factors, and by Hilbert's irreducibility theorem almost always to
//! just one. That is confirmed by lifting them to random planes through the line, where their product must be the
//! resultant again. The same lifting carries a factor to any other line or point (Kaltofen and Trager, 1990).

use rand::RngExt;

use super::extent::Extent;
use super::operands::Operands;
use super::section::{Planes, Section, across, along};
use crate::base::attempt::{Attempt, Miss, require, retry};
use crate::base::{Context, Result};
use crate::modular::reconstruction::integers_below;
use crate::modular::{Anchor, Field, Lanes, UniPoly};
use crate::poly::Poly;
use crate::poly::coefficients::ensure_bits;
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

fn reduce(point: &[i64], field: Field) -> Vec<u64> {
    point.iter().map(|&x| field.of_int(x)).collect()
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
        let line = probe.exact_line(operands, operands.bits_bound() + f64::from(extent.total * (bits + 1)), ctx)?;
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
            rayon::join(|| probe.local_factors(operands, ctx), || (1..rounds).try_for_each(confirm));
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

    /// The resultant on the line, over Z, given a bound on its coefficients' size.
    fn exact_line(&self, operands: &Operands, bits: f64, ctx: &Context) -> Attempt<IntPoly> {
        let len = operands.degree_bound() as usize + 1;
        ensure_bits(bits)?;
        ctx.ensure_memory(len as f64 * bits / 3.0, || "probing the resultant".into())?;
        let image = |field: Field| {
            let line = operands.line(&reduce(&self.origin, field), &reduce(&self.direction, field), field, ctx)?;
            Ok((0..len).map(|power| line.coefficient(power)).collect())
        };
        Ok(IntPoly::new(integers_below(bits, Field::BITS, &image, ctx)?))
    }

    /// Lifts each factor from `starts`, its monic restriction to the planes' common line, to each of the planes.
    fn lift(
        &self,
        operands: &Operands,
        planes: &Planes,
        starts: &[UniPoly],
        lanes: Lanes,
        ctx: &Context,
    ) -> Attempt<Vec<Section>> {
        let mut product = operands.section(planes, lanes, ctx)?;
        let total: usize =
            self.outlines.iter().zip(starts).map(|(o, s)| o.multiplicity as usize * (s.coefficients().len() - 1)).sum();
        product.iter_mut().for_each(|in_y| in_y.truncate(total + 1));
        let len = product[0][0].len();
        let lift = |(outline, start): (&Outline, &UniPoly)| {
            ctx.check()?;
            let start: Vec<_> = start.coefficients().iter().map(|&c| lanes.constant(c, len)).collect();
            let orders = start.len().min(product.len());
            lanes
                .lift(&product, outline.multiplicity as usize, &start, Anchor::Leading, orders, ctx)?
                .ok_or(Miss::Unlucky)
        };
        let factors = self.outlines.iter().zip(starts).map(lift).collect::<Attempt<Vec<_>>>()?;

        let field = lanes.field();
        let z = field.sample(&mut ctx.generator());
        let mut expected = UniPoly::one();
        for (outline, factor) in self.outlines.iter().zip(&factors) {
            let factor = along(factor, 0, z, lanes);
            (0..outline.multiplicity).for_each(|_| expected = expected.mul(&factor, field));
        }
        require(expected == along(&product, 0, z, lanes).monic(field))?;
        Ok(factors)
    }

    /// Each factor on the parallel line through `point`, made monic.
    fn carry(&self, operands: &Operands, point: &[u64], lanes: Lanes, ctx: &Context) -> Attempt<Vec<UniPoly>> {
        let field = lanes.field();
        let starts: Vec<_> = self.outlines.iter().map(|outline| outline.on_line.reduce(field).monic(field)).collect();
        require(self.outlines.iter().zip(&starts).all(|(outline, start)| outline.on_line.degree() == start.degree()))?;
        let origin = reduce(&self.origin, field);
        let step = point.iter().zip(&origin).map(|(&to, &from)| field.sub(to, from)).collect();
        let planes = Planes { origin: &origin, along: &reduce(&self.direction, field), across: &[step] };
        Ok(self.lift(operands, &planes, &starts, lanes, ctx)?.iter().map(|factor| along(factor, 0, 1, lanes)).collect())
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
            Planes { origin: &local.point, along: &reduce(&self.direction, local.lanes.field()), across: directions };
        let factors = self.lift(operands, &planes, &local.parallel, local.lanes, ctx)?;
        Ok(factors
            .iter()
            .map(|factor| (0..directions.len()).map(|lane| across(factor, lane, local.lanes)).collect())
            .collect())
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
            operands.restrict(factor, &reduce(&self.origin, field), &reduce(&self.direction, field), field, ctx)?;
        Ok(line.monic(field) == outline.on_line.reduce(field).monic(field))
    }
}
