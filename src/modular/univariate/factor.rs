//! Factoring over a field of odd order p, after Cantor and Zassenhaus (1981).
//!
//! `x^(p^d) - x` is the product of the irreducibles whose degree divides d, so gcds with it sort the factors by degree.
//! Among factors of one degree, the norm of a random polynomial is a square modulo about half, which splits them.
//! Raising to the power p is linear, and is done by a matrix.

use rayon::prelude::*;

use super::UniPoly;
use super::ring::Ring;
use crate::base::random::Uniform;
use crate::base::{Context, Result};
use crate::modular::kernels::{Aligned, WIDTH};
use crate::modular::{Batch, Field, Lanes};

/// The most degrees that share one gcd, which costs as much as about twenty of them.
const BLOCK: usize = 32;
/// The products of two coefficients that are worth waking a thread for.
const WORTH_A_THREAD: usize = 400_000;
/// The rows of a matrix that are kept together. They stay in the cache while they meet several vectors.
const PANEL: usize = 4 * WIDTH;
/// The columns of Frobenius' matrix that are made at once.
const STRIDE: usize = 16;

/// A linear map of the polynomials modulo a given one, for the vector kernels.
struct Matrix {
    lanes: Lanes,
    size: usize,
    /// Each is stored by columns.
    panels: Vec<Aligned>,
}

impl Matrix {
    /// The square matrix whose columns start with `first`. `next` makes as many more from each such run.
    fn orbit(
        size: usize,
        first: Vec<UniPoly>,
        next: impl Fn(&[UniPoly]) -> Vec<UniPoly>,
        lanes: Lanes,
        ctx: &Context,
    ) -> Result<Self> {
        ctx.ensure_memory(8.0 * (size as f64).powi(2), || format!("factoring a polynomial of degree {size}"))?;
        let heights = (0..size).step_by(PANEL).map(|top| PANEL.min(size - top).div_ceil(WIDTH));
        let (mut panels, mut run) = (Vec::from_iter(heights.map(|height| Aligned::zeros(size * height))), first);
        for column in 0..size {
            if column > 0 && column % run.len() == 0 {
                ctx.check()?;
                run = next(&run);
            }
            for (panel, entries) in panels.iter_mut().zip(run[column % run.len()].0.chunks(PANEL)) {
                let height = panel.len() / size;
                let places = panel[column * height..].as_flattened_mut();
                places.iter_mut().zip(entries).for_each(|(place, &entry)| *place = lanes.lane(entry));
            }
        }
        Ok(Self { lanes, size, panels })
    }

    /// Raising to the power p in `ring`.
    fn frobenius(ring: &Ring, lanes: Lanes, ctx: &Context) -> Result<Self> {
        let (size, x) = (ring.degree(), UniPoly(vec![0, 1]));
        let (power, stride) = (ring.pow(&x, lanes.field().prime(), ctx)?, STRIDE.min(size / PANEL + 1));
        let powers = std::iter::successors(Some(UniPoly::one()), |last| Some(ring.mul(last, &power)));
        let mut powers = Vec::from_iter(powers.take(stride + 1));
        let step = Self::orbit(size, powers.split_off(stride), |run| vec![ring.mul(&x, &run[0])], lanes, ctx)?;
        Self::orbit(size, powers, |run| step.apply_to_all(run), lanes, ctx)
    }

    fn apply_to_all(&self, polys: &[UniPoly]) -> Vec<UniPoly> {
        let lanes = self.lanes;
        let vectors = Vec::from_iter(polys.iter().map(|f| Vec::from_iter(f.0.iter().map(|&c| lanes.lane(c)))));
        let by_panel = |panel: &Aligned| {
            let mut images = vec![[0.0; WIDTH]; polys.len() * panel.len() / self.size];
            lanes.multiply(&mut images, &vectors, panel);
            images
        };
        let panels = self.panels.par_iter().with_min_len(1 + WORTH_A_THREAD / (PANEL * self.size * polys.len()));
        let parts: Vec<Batch> = panels.map(by_panel).collect();
        let image = |at: usize| {
            let blocks = parts.iter().flat_map(|part| part.chunks(part.len() / polys.len()).nth(at));
            UniPoly::new(blocks.flat_map(<[_]>::as_flattened).map(|&lane| lanes.element(lane)).collect())
        };
        (0..polys.len()).map(image).collect()
    }

    fn apply(&self, f: &UniPoly) -> UniPoly {
        self.apply_to_all(std::slice::from_ref(f)).swap_remove(0)
    }
}

/// A square-free polynomial, split into the products of its irreducible factors of each degree.
pub struct DegreeSplit {
    field: Field,
    frobenius: Matrix,
    parts: Vec<Part>,
}

/// A product of irreducibles that all have one degree.
struct Part {
    product: UniPoly,
    degree: usize,
}

impl DegreeSplit {
    /// Splits `f`, which is square-free and not constant. The prime has at most [`Field::BITS`] bits.
    pub fn new(f: &UniPoly, field: Field, ctx: &Context) -> Result<Self> {
        let (lanes, x) = (Lanes::new(field, ctx), UniPoly(vec![0, 1]));
        let mut rest = Ring::new(f.monic(field), lanes);
        let frobenius = Matrix::frobenius(&rest, lanes, ctx)?;
        let (mut parts, mut power, mut done) = (Vec::new(), x.clone(), 0);
        while 2 * (done + 1) <= rest.degree() {
            let mut block = Vec::new();
            while block.len() < BLOCK && 2 * (done + 1) <= rest.degree() {
                ctx.check()?;
                done += 1;
                power = frobenius.apply(&power);
                block.push((done, power.sub(&x, field)));
            }
            let parts_of_block = block.par_iter_mut().with_min_len(1 + WORTH_A_THREAD / rest.degree().pow(2));
            let reduced = parts_of_block.map(|(_, vanishing)| {
                *vanishing = rest.reduce(vanishing);
                vanishing.clone()
            });
            let product = reduced.reduce_with(|a, b| rest.mul(&a, &b)).unwrap_or_else(UniPoly::one);
            let mut found = rest.modulus.gcd(&product, field);
            if found.0.len() > 1 {
                rest = Ring::new(rest.modulus.div_rem(&found, field).0, lanes);
            }
            for (degree, vanishing) in block {
                // What has no factor of a lower degree, and no room for two, is irreducible.
                let product = match found.0.len() - 1 {
                    left if left == degree => found.clone(),
                    left if left < 2 * degree => continue,
                    _ => found.gcd(&vanishing, field),
                };
                if product.0.len() > 1 {
                    found = found.div_rem(&product, field).0;
                    parts.push(Part { product, degree });
                }
            }
        }
        if rest.degree() > 0 {
            parts.push(Part { degree: rest.degree(), product: rest.modulus });
        }
        Ok(Self { field, frobenius, parts })
    }

    /// The field of the coefficients.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The degree of each irreducible factor, in ascending order.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|part| std::iter::repeat_n(part.degree, (part.product.0.len() - 1) / part.degree))
    }

    /// The monic irreducible factors, in ascending order of degree.
    pub fn factors(&self, ctx: &Context) -> Result<Vec<UniPoly>> {
        let (field, mut rng, mut factors) = (self.field, ctx.generator(), Vec::new());
        for part in &self.parts {
            let mut pending = vec![part.product.clone()];
            while let Some(f) = pending.pop() {
                if f.0.len() - 1 == part.degree {
                    factors.push(f);
                    continue;
                }
                let mut conjugate = UniPoly::new((1..f.0.len()).map(|_| rng.draw(0..field.prime())).collect());
                let (mut norm, ring) = (conjugate.clone(), Ring::new(f.clone(), self.frobenius.lanes));
                for _ in 1..part.degree {
                    ctx.check()?;
                    conjugate = ring.reduce(&self.frobenius.apply(&conjugate));
                    norm = ring.mul(&norm, &conjugate);
                }
                let character = ring.pow(&norm, field.prime() / 2, ctx)?;
                let squares = f.gcd(&character.sub(&UniPoly::one(), field), field);
                pending.extend([f.div_rem(&squares, field).0, squares].into_iter().filter(|half| half.0.len() > 1));
            }
        }
        Ok(factors)
    }
}
