//! A computation with rational functions of some inputs, recorded once so that it can be repeated at many points.
//!
//! Each function is known by its value at one random point modulo a large prime. That tells whether it is zero, so an
//! algorithm that branches can be recorded, and whether it has been computed before. Among n functions of degree d, two
//! are mistaken for each other with a chance of about n²d / 2^62. What the tape computes must therefore be checked.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{Field, dot};
use crate::base::Context;

/// A function on a [`Tape`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wire(pub(super) u32);

impl Wire {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
    pub const MINUS_ONE: Self = Self(2);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub(super) enum Gate {
    Integer(BigInt),
    Input,
    /// Of the products in a range of the tape's list.
    Sum(std::ops::Range<usize>),
    Inverse(std::ops::Range<usize>),
}

#[derive(Clone)]
pub struct Tape {
    field: Field,
    pub(super) inputs: Vec<Wire>,
    pub(super) gates: Vec<Gate>,
    products: Vec<[Wire; 2]>,
    /// By wire.
    values: Vec<u64>,
    wires: FxHashMap<u64, Wire>,
}

impl Tape {
    pub fn new(inputs: usize, ctx: &Context) -> Self {
        let field = Field::random_with_bits(&mut ctx.generator(), Field::SCALAR_BITS);
        let (gates, products, values, wires) = Default::default();
        let mut tape = Self { field, inputs: Vec::new(), gates, products, values, wires };
        [0, 1, -1].into_iter().for_each(|integer| _ = tape.integer(integer));
        tape.inputs = (0..inputs).map(|_| tape.add(Gate::Input, field.sample(&mut ctx.generator()))).collect();
        tape
    }

    fn add(&mut self, gate: Gate, value: u64) -> Wire {
        *self.wires.entry(value).or_insert_with(|| {
            self.gates.push(gate);
            self.values.push(value);
            Wire(self.gates.len() as u32 - 1)
        })
    }

    /// The products that `wire` is made from.
    pub(super) fn products_of(&self, wire: usize) -> &[[Wire; 2]] {
        match &self.gates[wire] {
            Gate::Sum(range) | Gate::Inverse(range) => &self.products[range.clone()],
            Gate::Integer(_) | Gate::Input => &[],
        }
    }

    pub fn input(&self, index: usize) -> Wire {
        self.inputs[index]
    }

    pub fn integer(&mut self, integer: impl Into<BigInt>) -> Wire {
        let integer = integer.into();
        let value = self.field.of_big(&integer);
        self.add(Gate::Integer(integer), value)
    }

    /// The sum of `products`.
    pub fn sum(&mut self, products: impl IntoIterator<Item = [Wire; 2]>) -> Wire {
        let (start, wires) = (self.products.len(), self.gates.len());
        self.products.extend(products.into_iter().filter(|factors| !factors.contains(&Wire::ZERO)));
        let factors = self.products[start..].iter().map(|[a, b]| (&self.values[a.index()], &self.values[b.index()]));
        let sum = self.add(Gate::Sum(start..self.products.len()), dot(factors, self.field));
        if sum.index() < wires {
            self.products.truncate(start);
        }
        sum
    }

    pub fn mul(&mut self, a: Wire, b: Wire) -> Wire {
        self.sum([[a, b]])
    }

    /// A negative power of zero is taken to be zero.
    pub fn pow(&mut self, base: Wire, exponent: i32) -> Wire {
        let base = if exponent < 0 { self.inverse(base).unwrap_or(Wire::ZERO) } else { base };
        (0..exponent.abs()).fold(Wire::ONE, |power, _| self.mul(power, base))
    }

    /// There is none of the function that is zero everywhere.
    pub fn inverse(&mut self, wire: Wire) -> Option<Wire> {
        let value = self.field.inv(self.values[wire.index()])?;
        self.products.push([wire, Wire::ONE]);
        Some(self.add(Gate::Inverse(self.products.len() - 1..self.products.len()), value))
    }
}
