//! Real numbers that remember how they were made, so that they can be found to any precision, or exactly.
//!
//! This is the lazy arithmetic of exact geometric computation (Yap, 1997). A ball tells the sign of almost any number
//! that is not zero. Only where it cannot is the exact value worked out, as a [`Surd`]. The numbers form a stack, which
//! a search cuts back when it retreats.

use std::rc::Rc;

use num_bigint::Sign;
use num_rational::BigRational;

use super::{Ball, Magnitude, Surd, Tower};
use crate::base::{Context, Result};

/// The precision of a first look: 40 digits, and some to lose.
const FIRST_BITS: u64 = 256;

/// A number, by its place in the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number(usize);

/// Numbers that are defined by equations in other numbers, its inputs.
pub trait Implicit {
    /// Balls around the numbers, which shrink to points as `bits` grows and the inputs do.
    fn balls(&self, inputs: &[Ball], bits: u64, ctx: &Context) -> Result<Rc<[Ball]>>;

    /// The numbers exactly, if they can be told from `balls` of `bits` bits.
    fn exact(&self, _inputs: &[Surd], _balls: &[Ball], _bits: u64, _tower: &mut Tower) -> Option<Vec<Surd>> {
        None
    }
}

struct Definition {
    numbers: Rc<dyn Implicit>,
    inputs: Vec<Number>,
    /// The first of the numbers. The others follow it.
    first: usize,
}

enum Origin {
    /// Its exact value is all there is to it.
    Given,
    Sum(Number, Number),
    Difference(Number, Number),
    Product(Number, Number),
    Quotient(Number, Number),
    Root(Number),
    Implicit(Rc<Definition>),
}

enum Exact {
    Untried,
    Known(Surd),
    TooCostly,
}

struct Node {
    origin: Origin,
    ball: Ball,
    /// The precision at which the ball was computed.
    bits: u64,
    exact: Exact,
}

pub struct Reals<'a> {
    nodes: Vec<Node>,
    tower: Tower,
    /// The precision of a first look. It rises to what the numbers have turned out to need.
    bits: u64,
    /// The size of the problem's own fractions, by which the bounds on effort grow.
    input_bits: u64,
    ctx: &'a Context,
}

impl<'a> Reals<'a> {
    pub const ZERO: Number = Number(0);
    pub const ONE: Number = Number(1);
    /// How many numbers there are at first.
    pub const CONSTANTS: usize = 2;

    pub fn new(input_bits: u64, ctx: &'a Context) -> Self {
        let mut reals = Self { nodes: Vec::new(), tower: Tower::default(), bits: FIRST_BITS, input_bits, ctx };
        for n in [0, 1] {
            reals.fraction(num_bigint::BigInt::from(n).into());
        }
        reals
    }

    /// A number that no proof shows to be zero is taken for zero once it is known to be below 2^-this.
    fn negligible_bits(input_bits: u64) -> u64 {
        1700 + 16 * input_bits
    }

    /// The same in decimal digits.
    pub fn negligible_digits(input_bits: u64) -> u64 {
        Self::negligible_bits(input_bits) * 3 / 10
    }

    pub fn input_bits(&self) -> u64 {
        self.input_bits
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Forgets all numbers after the first `len`.
    pub fn truncate(&mut self, len: usize) {
        self.nodes.truncate(len);
    }

    fn push(&mut self, origin: Origin) -> Number {
        self.nodes.push(Node { origin, ball: Ball::UNKNOWN, bits: 0, exact: Exact::Untried });
        Number(self.nodes.len() - 1)
    }

    pub fn fraction(&mut self, value: BigRational) -> Number {
        let number = self.push(Origin::Given);
        self.nodes[number.0].exact = Exact::Known(Surd::Fraction(value));
        number
    }

    /// The `count` numbers that `numbers` defines.
    pub fn implicit(&mut self, numbers: Rc<dyn Implicit>, inputs: Vec<Number>, count: usize) -> Vec<Number> {
        let definition = Rc::new(Definition { numbers, inputs, first: self.len() });
        (0..count).map(|_| self.push(Origin::Implicit(definition.clone()))).collect()
    }

    pub fn add(&mut self, a: Number, b: Number) -> Number {
        match (a, b) {
            (Self::ZERO, other) | (other, Self::ZERO) => other,
            _ => self.push(Origin::Sum(a, b)),
        }
    }

    pub fn sub(&mut self, a: Number, b: Number) -> Number {
        match b {
            Self::ZERO => a,
            _ if a == b => Self::ZERO,
            _ => self.push(Origin::Difference(a, b)),
        }
    }

    pub fn mul(&mut self, a: Number, b: Number) -> Number {
        match (a, b) {
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            (Self::ONE, other) | (other, Self::ONE) => other,
            _ => self.push(Origin::Product(a, b)),
        }
    }

    /// The quotient by a number that is not zero.
    pub fn div(&mut self, a: Number, b: Number) -> Number {
        if a == Self::ZERO || b == Self::ONE { a } else { self.push(Origin::Quotient(a, b)) }
    }

    /// The square root of a number that is not negative.
    pub fn sqrt(&mut self, a: Number) -> Number {
        if a == Self::ZERO || a == Self::ONE { a } else { self.push(Origin::Root(a)) }
    }

    /// Adds to `waiting` the numbers that the one at `index` is made from, and that are not `ready`.
    fn await_operands(&self, index: usize, waiting: &mut Vec<usize>, ready: impl Fn(&Node) -> bool) {
        let operands = match &self.nodes[index].origin {
            Origin::Given => &[][..],
            &Origin::Sum(a, b) | &Origin::Difference(a, b) | &Origin::Product(a, b) | &Origin::Quotient(a, b) => {
                &[a, b]
            }
            &Origin::Root(a) => &[a],
            Origin::Implicit(definition) => &definition.inputs,
        };
        waiting.extend(operands.iter().map(|operand| operand.0).filter(|&operand| !ready(&self.nodes[operand])));
    }

    /// A ball around `number`, computed with `bits` bits or more.
    pub fn ball(&mut self, number: Number, bits: u64) -> Result<&Ball> {
        let mut waiting = vec![number.0];
        while let Some(&index) = waiting.last() {
            let (node, before) = (&self.nodes[index], waiting.len());
            if node.bits >= bits {
                waiting.pop();
                continue;
            }
            // An exact value ends the growth of errors along a chain.
            let direct = if let Exact::Known(exact) = &node.exact { exact.ball(bits) } else { None };
            if direct.is_none() {
                self.await_operands(index, &mut waiting, |operand| operand.bits >= bits);
            }
            if waiting.len() == before {
                let ball = direct.map_or_else(|| self.compute(index, bits), Ok)?;
                (self.nodes[index].ball, self.nodes[index].bits) = (ball, bits);
            }
        }
        Ok(&self.nodes[number.0].ball)
    }

    fn compute(&self, index: usize, bits: u64) -> Result<Ball> {
        self.ctx.check()?;
        let ball = |number: &Number| &self.nodes[number.0].ball;
        Ok(match &self.nodes[index].origin {
            Origin::Given => unreachable!("a fraction gives its ball directly"),
            Origin::Sum(a, b) => ball(a).add(ball(b), bits),
            Origin::Difference(a, b) => ball(a).sub(ball(b), bits),
            Origin::Product(a, b) => ball(a).mul(ball(b), bits),
            Origin::Quotient(a, b) => ball(a).div(ball(b), bits),
            Origin::Root(a) => ball(a).sqrt(bits),
            Origin::Implicit(definition) => {
                let inputs: Vec<Ball> = definition.inputs.iter().map(|input| ball(input).clone()).collect();
                definition.numbers.balls(&inputs, bits, self.ctx)?[index - definition.first].clone()
            }
        })
    }

    /// The first ball around `number`, in rising precisions, that `is_enough`.
    pub fn ball_until(&mut self, number: Number, is_enough: impl Fn(&Ball) -> bool) -> Result<Ball> {
        let mut bits = self.bits;
        loop {
            let ball = self.ball(number, bits)?;
            if is_enough(ball) {
                return Ok(ball.clone());
            }
            bits *= 2;
            let bytes = self.len() as f64 * bits as f64 / 8.0;
            self.ctx.ensure_memory(bytes, || format!("computing with {bits} bits"))?;
        }
    }

    /// A ball around a `number` that is not zero, whose radius is at most 2^-`bits` of its size.
    pub fn leading_bits(&mut self, number: Number, bits: u64) -> Result<Ball> {
        // A third more is to be lost on the way.
        self.bits = self.bits.max(bits + bits / 3);
        let ball = self.ball_until(number, |ball| ball.radius() <= ball.size() * Magnitude::power(-(bits as i64)))?;
        self.bits = self.bits.max(self.nodes[number.0].bits.min(2 * self.bits));
        Ok(ball)
    }

    /// The sign, if a first look shows it.
    pub fn evident_sign(&mut self, number: Number) -> Result<Option<Sign>> {
        Ok(self.ball(number, self.bits)?.sign())
    }

    /// The sign, if the exact value can be found with moderate work.
    pub fn exact_sign(&mut self, number: Number) -> Result<Option<Sign>> {
        Ok(self.exact(number)?.and_then(|exact| self.tower.sign(&exact)))
    }

    /// The sign, unless the number is negligible.
    pub fn visible_sign(&mut self, number: Number) -> Result<Option<Sign>> {
        let negligible = Magnitude::power(-(Self::negligible_bits(self.input_bits) as i64));
        let sign = self.ball_until(number, |ball| ball.sign().is_some() || ball.radius() < negligible)?.sign();
        if sign.is_some() {
            self.bits = self.bits.max(self.nodes[number.0].bits.min(2 * self.bits));
        }
        Ok(sign)
    }

    /// The exact value, if it is known already.
    pub fn known(&self, number: Number) -> Option<&Surd> {
        if let Exact::Known(exact) = &self.nodes[number.0].exact { Some(exact) } else { None }
    }

    /// The exact value, if each step towards it takes moderate work.
    pub fn exact(&mut self, number: Number) -> Result<Option<Surd>> {
        let mut waiting = vec![number.0];
        while let Some(&index) = waiting.last() {
            let before = waiting.len();
            if !matches!(self.nodes[index].exact, Exact::Untried) {
                waiting.pop();
                continue;
            }
            self.await_operands(index, &mut waiting, |operand| !matches!(operand.exact, Exact::Untried));
            if waiting.len() == before {
                self.ctx.check()?;
                self.settle(index)?;
            }
        }
        self.renew_allowance(1);
        Ok(self.known(number).cloned())
    }

    /// One step may do a thousand small operations, or a few on fractions of forty times the size of the input. Numbers
    /// that grow along a chain then soon count as too costly, and the question is asked nearer to its place.
    fn renew_allowance(&mut self, steps: u64) {
        self.tower.most_words = (4 * 40 * self.input_bits / 64).max(128);
        self.tower.allowance = (4 * self.tower.most_words.saturating_pow(2)).max(200_000).saturating_mul(steps);
    }

    /// Finds the exact value of a node whose operands have all been tried.
    fn settle(&mut self, index: usize) -> Result<()> {
        if let Origin::Implicit(definition) = &self.nodes[index].origin {
            return self.recognise(&definition.clone());
        }
        self.renew_allowance(1);
        let (nodes, tower) = (&self.nodes, &mut self.tower);
        let known = |number: &Number| if let Exact::Known(exact) = &nodes[number.0].exact { Some(exact) } else { None };
        let mut value = || match &nodes[index].origin {
            Origin::Sum(a, b) => tower.add(known(a)?, known(b)?),
            Origin::Difference(a, b) => tower.sub(known(a)?, known(b)?),
            Origin::Product(a, b) => tower.mul(known(a)?, known(b)?),
            Origin::Quotient(a, b) => tower.div(known(a)?, known(b)?),
            Origin::Root(a) => tower.sqrt(known(a)?),
            Origin::Given | Origin::Implicit(_) => None,
        };
        let value = value();
        self.record(index, value);
        Ok(())
    }

    fn record(&mut self, index: usize, value: Option<Surd>) {
        let node = &mut self.nodes[index];
        if value.as_ref().is_some_and(|value| value.as_multiple_of_root().is_some()) {
            node.bits = 0;
        }
        node.exact = value.map_or(Exact::TooCostly, Exact::Known);
    }

    fn recognise(&mut self, definition: &Definition) -> Result<()> {
        // A fraction of twice the input's size, squared, shows in four times that, and here are some times more.
        let bits = FIRST_BITS + 32 * self.input_bits;
        let inputs: Option<Vec<Surd>> = definition.inputs.iter().map(|&input| self.known(input).cloned()).collect();
        let is_member = |node: &Node| matches!(&node.origin, Origin::Implicit(own) if own.first == definition.first);
        let count = self.nodes[definition.first..].iter().take_while(|node| is_member(node)).count();
        let (members, mut values) = (definition.first..definition.first + count, None);
        if let Some(inputs) = inputs {
            let balls =
                members.clone().map(|index| self.ball(Number(index), bits).cloned()).collect::<Result<Vec<_>>>()?;
            self.renew_allowance(10 * count as u64);
            values = definition.numbers.exact(&inputs, &balls, bits, &mut self.tower);
        }
        members
            .enumerate()
            .for_each(|(at, index)| self.record(index, values.as_ref().map(|values| values[at].clone())));
        Ok(())
    }
}
