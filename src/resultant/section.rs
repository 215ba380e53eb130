//! A resultant restricted to planes and lines, modulo a prime, without expanding it.
//!
//! The operands are restricted first, since their degrees are lower. Then the univariate resultant is taken at each
//! point of a line or a rectangle, and interpolated. The points of a line fill the lanes.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::grid::Line;
use super::operands::{Operands, SubsetDegrees};
use crate::base::attempt::{Attempt, Miss, retry};
use crate::base::{Context, EngineError, Result};
use crate::modular::kernels::{Block, WIDTH};
use crate::modular::reconstruction::integers_below;
use crate::modular::{Batch, Field, Lanes, Nodes, Plane, UniPoly};
use crate::poly::Poly;
use crate::poly::coefficients::ensure_bits;
use crate::univariate::IntPoly;

/// About the number of blocks whose resultants are taken at once.
const BATCH: usize = 64;

/// Interpolation along one direction, at t = 0, 1, 2, ….
struct Ruler {
    degrees: SubsetDegrees,
    /// The blocks that hold the operands' values, and the resultant's.
    narrow: usize,
    wide: usize,
    /// For each of the operands' nodes, the values of its Lagrange polynomial at the resultant's.
    extension: Batch,
    /// For each of the resultant's nodes, the coefficients of its Lagrange polynomial.
    interpolation: Batch,
    lanes: Lanes,
}

impl Ruler {
    fn new(degrees: SubsetDegrees, lanes: Lanes, ctx: &Context) -> Attempt<Self> {
        let (field, [narrow, wide]) = (lanes.field(), [degrees.operands, degrees.resultant].map(|d| d / WIDTH + 1));
        let cells = (3 * degrees.operands + 2 * degrees.resultant) * wide.max(narrow) * size_of::<Block>();
        ctx.ensure_memory(cells as f64, || "probing the resultant".into())?;
        let bases = |degree: usize| {
            let nodes = Vec::from_iter((0..=degree as u64).map(|t| field.of_int(t)));
            let nodes = Nodes::few(&nodes, field);
            let basis = |index| Some(Vec::from_iter(nodes.basis(index)?.into_iter().map(|c| lanes.lane(c))));
            (0..=degree).map(basis).collect::<Option<Vec<_>>>().ok_or(Miss::Unlucky)
        };
        let (t, mut powers) =
            (lanes.batch(wide * WIDTH, |t| lanes.lane(field.of_int(t as u64))), lanes.constant(1, wide));
        (0..degrees.operands).for_each(|power| powers.extend(lanes.mul(&powers[power * wide..], &t)));
        let mut extension = powers.clone();
        lanes.multiply(&mut extension, &bases(degrees.operands)?, &powers);
        let mut interpolation = vec![[0.0; WIDTH]; (degrees.resultant + 1) * wide];
        for (blocks, basis) in interpolation.chunks_mut(wide).zip(bases(degrees.resultant)?) {
            blocks.as_flattened_mut()[..basis.len()].copy_from_slice(&basis);
        }
        Ok(Self { degrees, narrow, wide, extension, interpolation, lanes })
    }

    /// For each of the operands' coefficients, its values at the resultant's nodes on one of `lines` after another.
    fn extend(&self, lines: &[Batch]) -> Vec<Batch> {
        let of_output = |output: usize| {
            let values = Vec::from_iter(lines.iter().map(|line| line[output * self.narrow..].as_flattened()));
            let mut out = vec![[0.0; WIDTH]; lines.len() * self.wide];
            self.lanes.multiply(&mut out, &values, &self.extension);
            out
        };
        (0..lines[0].len() / self.narrow).map(of_output).collect()
    }

    /// The polynomials that have these `values`, one line after another.
    fn interpolate(&self, values: &[Block]) -> Vec<UniPoly> {
        let (lanes, mut out) = (self.lanes, values.to_vec());
        lanes.multiply(
            &mut out,
            &Vec::from_iter(values.chunks(self.wide).map(<[_]>::as_flattened)),
            &self.interpolation,
        );
        let poly = |line: &[Block]| UniPoly::new(line.as_flattened().iter().map(|&c| lanes.element(c)).collect());
        out.chunks(self.wide).map(poly).collect()
    }

    /// The transpose of one of the two tables, which is its matrix for values that lie in separate batches.
    fn matrix(&self, table: &[Block]) -> Vec<Vec<f64>> {
        (0..=self.degrees.resultant)
            .map(|at| table.chunks(self.wide).map(|row| row.as_flattened()[at]).collect())
            .collect()
    }
}

/// Makes all `rows` as long as the first. They are values at consecutive integers, and get shorter. The mixed differences
/// that they leave open are taken to be zero.
fn complete(rows: &mut [Vec<u64>], field: Field) {
    let (width, height) = (rows[0].len(), rows.len());
    let differences = |len: usize| (1..len).flat_map(move |order| (order..len).rev());
    for row in rows.iter_mut() {
        differences(row.len()).for_each(|y| row[y] = field.sub(row[y], row[y - 1]));
    }
    for y in 0..width {
        let known = rows.partition_point(|row| row.len() > y);
        differences(known).for_each(|z| rows[z][y] = field.sub(rows[z][y], rows[z - 1][y]));
        rows[known..].iter_mut().for_each(|row| row.push(0));
        differences(height).rev().for_each(|z| rows[z][y] = field.add(rows[z][y], rows[z - 1][y]));
    }
    for row in rows {
        differences(width).rev().for_each(|y| row[y] = field.add(row[y], row[y - 1]));
    }
}

/// The planes `origin + y along + z across[i]`.
pub struct Planes<'a> {
    pub origin: &'a [u64],
    pub along: &'a [u64],
    pub across: &'a [Vec<u64>],
}

impl Operands {
    /// A random point.
    pub fn sample(&self, field: Field, ctx: &Context) -> Vec<u64> {
        let mut rng = ctx.generator();
        self.vars.iter().map(|_| field.sample(&mut rng)).collect()
    }

    /// The direction that agrees with `generic` on `subset`, and is zero elsewhere.
    pub fn direction(generic: &[u64], subset: &[usize]) -> Vec<u64> {
        (0..generic.len()).map(|i| if subset.contains(&i) { generic[i] } else { 0 }).collect()
    }

    /// A ruler that is long enough for each of `directions`.
    fn ruler(&self, directions: &[impl AsRef<[u64]>], lanes: Lanes, ctx: &Context) -> Attempt<Ruler> {
        let degrees = directions.iter().map(|d| self.degrees_in((0..self.vars.len()).filter(|&i| d.as_ref()[i] != 0)));
        let most = degrees.fold(SubsetDegrees::default(), |a, b| SubsetDegrees {
            operands: a.operands.max(b.operands),
            resultant: a.resultant.max(b.resultant),
        });
        Ruler::new(most, lanes, ctx)
    }

    /// For each line, the values of the operands' coefficients at the nodes of `ruler`.
    fn on_lines(&self, lines: &[Line], ruler: &Ruler, ctx: &Context) -> Result<Vec<Batch>> {
        let [f, g] = self.evaluators(ctx)?.each_ref().map(|it| it.on_lines(lines, ruler.narrow, ruler.lanes, ctx));
        Ok(f?.into_iter().zip(g?).map(|(f, g)| [f, g].concat()).collect())
    }

    /// The same on the lines z = 0, 1, 2, … of a plane. A polynomial of total degree d is known from its values where
    /// y + z ≤ d, and those fill the lanes with a third of the blocks.
    fn on_plane(&self, planes: &Planes, height: usize, y: &Ruler, ctx: &Context) -> Result<Vec<Batch>> {
        let (lanes, field, width) = (y.lanes, y.lanes.field(), y.degrees.operands + 1);
        let total = self.degrees_in(0..self.vars.len()).operands;
        let nodes = Vec::from_iter((0..height).flat_map(|z| (0..width.min(total + 1 - z)).map(move |y| [y, z])));
        let coordinate = |axis: usize, [y, z]: [usize; 2]| {
            let offset = y as u128 * u128::from(planes.along[axis]) + z as u128 * u128::from(planes.across[0][axis]);
            lanes.lane(field.reduce(offset + u128::from(planes.origin[axis])))
        };
        let block = |nodes: &[[usize; 2]]| {
            (0..self.vars.len()).flat_map(|axis| lanes.batch(nodes.len(), |at| coordinate(axis, nodes[at]))).collect()
        };
        let outputs = self.orders().iter().map(|&order| order as usize + 1).sum::<usize>();
        ctx.ensure_memory((16 * width * height * (outputs + self.vars.len())) as f64, || {
            "probing the resultant".into()
        })?;
        let (blocks, mut lines) = (Vec::from_iter(nodes.chunks(WIDTH).map(block)), vec![Batch::new(); height]);
        for evaluator in self.evaluators(ctx)? {
            for values in evaluator.at_points(&blocks, lanes, ctx)? {
                ctx.check()?;
                let mut rows = vec![Vec::new(); height];
                nodes
                    .iter()
                    .zip(values.as_flattened())
                    .for_each(|(&[_, z], &value)| rows[z].push(lanes.element(value)));
                complete(&mut rows, field);
                lines
                    .iter_mut()
                    .zip(rows)
                    .for_each(|(line, row)| line.extend(lanes.batch(width, |y| lanes.lane(row[y]))));
            }
        }
        Ok(lines)
    }

    /// Sets `out` to the resultant's values, from those of the operands' `coefficients`.
    fn resultants(&self, out: &mut [Block], coefficients: &[Batch], lanes: Lanes) {
        let coefficients = Vec::from_iter(coefficients.iter().map(Vec::as_slice));
        let (f, g) = coefficients.split_at(self.orders()[0] as usize + 1);
        lanes.resultant(out, f, g);
    }

    /// What `study` makes of the resultant on each of `planes`.
    pub fn on_planes<T: Send>(
        &self,
        planes: &Planes,
        study: &(dyn Fn(Plane) -> Attempt<T> + Sync),
        lanes: Lanes,
        ctx: &Context,
    ) -> Attempt<Vec<T>> {
        let (field, y, z) =
            (lanes.field(), self.ruler(&[planes.along], lanes, ctx)?, self.ruler(planes.across, lanes, ctx)?);
        let (extension, interpolation) = (z.matrix(&z.extension), z.matrix(&z.interpolation));
        let line = |across: &[u64], z: u64| {
            let origin = planes.origin.iter().zip(across).map(|(&o, &a)| field.add(o, field.mul(a, field.of_int(z))));
            Line { origin: origin.collect(), direction: planes.along }
        };
        let of_plane = |lines: &[Batch]| {
            let (coefficients, height) = (y.extend(lines), BATCH.div_ceil(y.wide));
            let mut values = vec![[0.0; WIDTH]; extension.len() * y.wide];
            for (out, rows) in values.chunks_mut(height * y.wide).zip(extension.chunks(height)) {
                ctx.check()?;
                let mut at_rows = vec![out.to_vec(); coefficients.len()];
                at_rows.iter_mut().zip(&coefficients).for_each(|(to, from)| lanes.multiply(to, rows, from));
                self.resultants(out, &at_rows, lanes);
            }
            let mut by_powers = values.clone();
            lanes.multiply(&mut by_powers, &interpolation, &values);
            study(Plane(y.interpolate(&by_powers)))
        };
        let (height, mut found) = (z.degrees.operands + 1, Vec::new());
        if planes.across.len() == 1 {
            return Ok(vec![of_plane(&self.on_plane(planes, height, &y, ctx)?)?]);
        }
        for across in planes.across.chunks(BATCH / 4) {
            let lines =
                Vec::from_iter((0..across.len() * height).map(|at| line(&across[at / height], (at % height) as u64)));
            let values = self.on_lines(&lines, &y, ctx)?;
            found.extend(values.par_chunks(height).map(of_plane).collect::<Attempt<Vec<_>>>()?);
        }
        Ok(found)
    }

    /// The resultant over Z on a line whose coordinates have at most `bits` bits. The operands' values there are far
    /// shorter than the resultant's coefficients, so their terms are read for a few of the primes only.
    pub fn exact_line(&self, origin: &[i64], direction: &[i64], bits: u32, ctx: &Context) -> Result<IntPoly> {
        let (all, moving) = (self.degrees_in(0..self.vars.len()), [Vec::from_iter(self.vars.iter().map(|_| 1))]);
        let size = self.bits_bound() + (all.resultant as f64) * f64::from(bits + 1);
        ensure_bits(size)?;
        ctx.ensure_memory((all.resultant + 1) as f64 * size / 3.0, || "probing the resultant".into())?;
        let ruler = |field| retry("a resultant on a line", |_| self.ruler(&moving, Lanes::new(field, ctx), ctx));
        let of_operands = |field: Field| {
            let (ruler, [origin, direction]) = (ruler(field)?, [origin, direction].map(|point| field.of_ints(point)));
            let values = self.on_lines(&[Line { origin: origin.into(), direction: &direction }], &ruler, ctx)?.concat();
            let at_nodes = values.chunks(ruler.narrow).flat_map(|output| &output.as_flattened()[..=all.operands]);
            Ok(at_nodes.map(|&value| ruler.lanes.element(value)).collect())
        };
        let reach = f64::from(bits) + (all.operands as f64 + 1.0).log2();
        let operand_size = |poly: &Poly| poly.numerators().log_norm() + 1.0 + poly.degree() as f64 * reach;
        let values =
            integers_below(self.polys.iter().map(operand_size).fold(0.0, f64::max), Field::BITS, &of_operands, ctx)?;
        let of_resultant = |field: Field| {
            let ruler = ruler(field)?;
            let batch = |at_nodes: &[BigInt]| {
                ruler.lanes.batch(at_nodes.len(), |t| ruler.lanes.lane(field.of_big(&at_nodes[t])))
            };
            let line = self.along(&[values.chunks(all.operands + 1).flat_map(batch).collect()], &ruler).swap_remove(0);
            Ok((0..=all.resultant).map(|power| line.coefficient(power)).collect())
        };
        let line = IntPoly::new(integers_below(size, Field::BITS, &of_resultant, ctx)?);
        // Nothing later would notice a line that was irreducible by mistake, so it is compared with the definition.
        let field = Field::random_with_bits(&mut ctx.generator(), Field::SCALAR_BITS);
        let t = field.sample(&mut ctx.generator());
        let point =
            origin.iter().zip(direction).map(|(&o, &d)| field.add(field.of_int(o), field.mul(t, field.of_int(d))));
        if line.reduce(field).eval(t, field) != self.value(&Vec::from_iter(point), field, ctx)? {
            return Err(EngineError::Unverified { what: "a resultant on a line" });
        }
        Ok(line)
    }

    /// The resultant on each of `lines`, from the operands' values there.
    fn along(&self, lines: &[Batch], ruler: &Ruler) -> Vec<UniPoly> {
        let mut values = vec![[0.0; WIDTH]; lines.len() * ruler.wide];
        self.resultants(&mut values, &ruler.extend(lines), ruler.lanes);
        ruler.interpolate(&values)
    }

    /// The resultant on one line, modulo a prime from [`Field::random`].
    pub fn line(&self, origin: &[u64], direction: &[u64], field: Field, ctx: &Context) -> Result<UniPoly> {
        let lines = |_| self.lines(origin, &[direction.to_vec()], Lanes::new(field, ctx), ctx);
        Ok(retry("a resultant on a line", lines)?.swap_remove(0))
    }

    /// The resultant on the line from `origin` in each of `directions`.
    pub fn lines(&self, origin: &[u64], directions: &[Vec<u64>], lanes: Lanes, ctx: &Context) -> Attempt<Vec<UniPoly>> {
        let ruler = self.ruler(directions, lanes, ctx)?;
        let lines = Vec::from_iter(directions.iter().map(|direction| Line { origin: origin.into(), direction }));
        let values = self.on_lines(&lines, &ruler, ctx)?;
        let of_lines = |lines: &[Batch]| ctx.check().map(|()| self.along(lines, &ruler));
        let found = values.par_chunks(BATCH.div_ceil(ruler.wide)).map(of_lines).collect::<Result<Vec<_>>>()?;
        Ok(found.into_iter().flatten().collect())
    }
}
