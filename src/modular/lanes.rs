//! Arithmetic on many residues at once. Each lane is an independent problem of the same form.

use super::Field;
use super::kernels::{Block, CHAINS, Divide, Job, Kernel, MatrixProduct, Modulus, Multiply, Sum, Term, WIDTH};
use crate::base::Context;

/// A vector of residues, one in each lane.
pub type Batch = Vec<Block>;

/// A prime field, with the kernel that computes in it.
#[derive(Clone, Copy, Debug)]
pub struct Lanes {
    field: Field,
    modulus: Modulus,
    kernel: Kernel,
}

impl Lanes {
    /// Arithmetic in `field`, whose prime has at most [`Field::BITS`] bits.
    pub fn new(field: Field, ctx: &Context) -> Self {
        Self { field, modulus: Modulus::new(field.prime()), kernel: Kernel::detect(ctx.instructions()) }
    }

    /// Arithmetic modulo a fresh random prime, for work whose result is checked afterwards.
    pub fn draw(ctx: &Context) -> Self {
        let bits = ctx.next_prime_bits().unwrap_or(Field::BITS);
        Self::new(Field::random_with_bits(&mut ctx.generator(), bits), ctx)
    }

    pub fn field(self) -> Field {
        self.field
    }

    pub fn run(self, job: impl Job) {
        self.kernel.run(job, self.modulus);
    }

    /// A field element as the kernels hold it.
    #[inline]
    pub fn lane(self, element: u64) -> f64 {
        self.field.signed(element) as f64
    }

    /// The field element in a lane.
    #[inline]
    pub fn element(self, lane: f64) -> u64 {
        let signed = lane as i64;
        if signed < 0 { (signed + self.field.prime() as i64) as u64 } else { signed as u64 }
    }

    /// The integer of least absolute value that is congruent to a lane.
    #[inline]
    pub fn signed(self, lane: f64) -> i64 {
        let (value, prime) = (lane as i64, self.field.prime() as i64);
        value + (i64::from(2 * value < -prime) - i64::from(2 * value > prime)) * prime
    }

    /// `len` blocks that hold `element` in every lane.
    pub fn constant(self, element: u64, len: usize) -> Batch {
        vec![[self.lane(element); WIDTH]; len]
    }

    /// A batch of `count` lanes. The rest of its last block repeats the last of them.
    pub fn batch(self, count: usize, lane: impl Fn(usize) -> f64) -> Batch {
        let block = |start: usize| std::array::from_fn(|i| lane((start + i).min(count - 1)));
        (0..count).step_by(WIDTH).map(block).collect()
    }

    /// The sum of `terms`, which have `len` blocks each.
    pub fn sum(self, len: usize, terms: &[Term]) -> Batch {
        let mut out = Vec::new();
        self.run(Sum { out: &mut out, len, terms });
        out
    }

    pub fn mul(self, a: &[Block], b: &[Block]) -> Batch {
        self.sum(a.len(), &[Term::Product(a, b)])
    }

    pub fn pow(self, base: &[Block], exponent: u64) -> Batch {
        match exponent {
            0 => self.constant(1, base.len()),
            1 => base.to_vec(),
            2 => self.mul(base, base),
            _ if exponent % 2 == 1 => self.mul(&self.pow(base, exponent - 1), base),
            _ => self.pow(&self.mul(base, base), exponent / 2),
        }
    }

    /// The inverse of every lane, unless one is zero. One scalar inversion serves them all (Montgomery's trick).
    pub fn inv(self, a: &[Block]) -> Option<Batch> {
        if let [block] = a {
            let inverses = self.field.inv_all(&block.map(|x| self.element(x)))?;
            return Some(vec![std::array::from_fn(|i| self.lane(inverses[i]))]);
        }
        let half = a.len() / 2;
        let (left, right, odd) = (&a[..half], &a[half..2 * half], &a[2 * half..]);
        let mut products = self.mul(left, right);
        products.extend(odd);
        let inverses = self.inv(&products)?;
        let mut out = Vec::with_capacity(a.len());
        for other in [right, left] {
            self.run(Sum { out: &mut out, len: half, terms: &[Term::Product(&inverses, other)] });
        }
        out.extend(&inverses[half..]);
        Some(out)
    }

    /// Divides `numerators` by `denominators`, and says whether it could. If not, they are spoilt.
    #[must_use]
    pub fn divide_all(self, numerators: &mut [Block], denominators: &[Block]) -> bool {
        let mut products = [[1.0; WIDTH]; CHAINS];
        self.run(Multiply { numerators, denominators, products: &mut products });
        let Some(inverses) = self.inv(&products) else { return false };
        products.copy_from_slice(&inverses);
        self.run(Divide(Multiply { numerators, denominators, products: &mut products }));
        true
    }

    /// Sets `out` to the product of `matrix` and `source`, whose rows are equally long.
    pub fn multiply(self, out: &mut [Block], matrix: &[impl AsRef<[f64]>], source: &[Block]) {
        self.run(MatrixProduct { len: out.len() / matrix.len(), out, matrix, source });
    }
}

/// Whether every lane is zero.
pub fn all_zero(batch: &[Block]) -> bool {
    batch.as_flattened().iter().all(|&x| x == 0.0)
}
