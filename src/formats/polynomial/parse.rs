//! Expressions in the spellings of all the systems at once, Mathematica's FullForm among them, by recursive descent.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

use super::printed::{self, PrintedPower};
use super::scanner::{MAX_VARIABLES, Scanner, is_letter};
use super::sum::{Sum, Term};
use super::{FileError, Result, System, names};
use crate::poly::{Poly, Var};

/// The depth of brackets and powers inside one another.
const MAX_NESTING: usize = 200;

pub struct Parser<'a> {
    pub text: Scanner<'a>,
    vars: Vec<Var>,
    positions: FxHashMap<Var, usize>,
    /// The powers that each name met so far stands for.
    names: FxHashMap<Vec<u8>, Vec<(usize, u32)>>,
    /// The words of Singular's `ring` line, if there is one.
    pub ring: FxHashSet<Vec<u8>>,
    name: Vec<u8>,
    depth: usize,
    /// The line on which the latest operand ended.
    operand_line: u64,
    /// Whether it ended in a superscript.
    has_superscript: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: Scanner<'a>) -> Self {
        let (vars, positions, names, ring, name) = Default::default();
        Self { text, vars, positions, names, ring, name, depth: 0, operand_line: 0, has_superscript: false }
    }

    /// Reads an expression and multiplies it out.
    pub fn polynomial(&mut self) -> Result<Poly> {
        let outcome = self.sum().and_then(|term| {
            let mut sum = Sum::default();
            sum.push(term, &self.vars, self.text.ctx)?;
            Ok(sum.total(&self.vars, self.text.ctx)?)
        });
        outcome.or_else(|fault| match fault {
            FileError::Engine(limit) => self.text.fail(limit.to_string()),
            other => Err(other),
        })
    }

    /// Whether the next thing in the text is on a later line than the latest operand.
    pub fn is_on_new_line(&self) -> bool {
        self.text.line > self.operand_line
    }

    fn sum(&mut self) -> Result<Term> {
        let first = self.product()?;
        if !matches!(self.text.next()?, b'+' | b'-') {
            return Ok(first);
        }
        self.rest_of_sum(first, |parser| Ok(matches!(parser.text.next()?, b'+' | b'-').then(|| parser.product())))
    }

    /// Adds what `more` reads to `first`, until it finds nothing.
    fn rest_of_sum(&mut self, first: Term, more: fn(&mut Self) -> Result<Option<Result<Term>>>) -> Result<Term> {
        let (mut sum, mut next) = (Sum::default(), Some(first));
        while let Some(term) = next {
            sum.push(term, &self.vars, self.text.ctx)?;
            next = more(self)?.transpose()?;
        }
        Ok(sum.total(&self.vars, self.text.ctx)?.into())
    }

    fn product(&mut self) -> Result<Term> {
        let mut product = self.power()?;
        self.printed_powers(&mut product)?;
        loop {
            let factor = match self.text.next()? {
                b'*' => self.text.expect(b'*').and_then(|()| self.power())?,
                b'/' => {
                    let divisor = self.text.expect(b'/').and_then(|()| self.power())?;
                    self.reciprocal(divisor)?
                }
                byte if self.is_implied(byte, &product) => self.power()?,
                _ => return Ok(product),
            };
            product.multiply(factor, self.text.ctx)?;
        }
    }

    /// A shortcut, which multiplies `product` by the factors ahead while they are spelled as crt prints them.
    fn printed_powers(&mut self, product: &mut Term) -> Result<()> {
        // A longer product goes on by the way that counts its memory.
        while product.powers.len() < 100 {
            let ahead = self.text.ahead(printed::MAX_BYTES + "* + ".len());
            let power = ahead.strip_prefix(b"*").and_then(PrintedPower::read).filter(PrintedPower::is_followed);
            let Some(PrintedPower { var, exponent, rest }) = power else { break };
            let length = ahead.len() - rest.len();
            self.text.skip(length);
            product.powers.push((self.position(var)?, exponent));
        }
        Ok(())
    }

    /// Whether `byte` starts a factor with no `*` before it. Outside Mathematica only a coefficient or a superscript
    /// may lack one, so that a line of prose is not read as a product.
    fn is_implied(&mut self, byte: u8, product: &Term) -> bool {
        let is_number = product.powers.is_empty() && product.rest.is_none();
        ((is_letter(byte) && !byte.is_ascii_digit()) || byte == b'(')
            && (self.depth > 0 || !self.is_on_new_line())
            && (is_number
                || self.has_superscript
                || byte == b'('
                || self.text.system == System::Mathematica
                || self.text.starts_with("Subscript["))
    }

    fn reciprocal(&self, term: Term) -> Result<Term> {
        match term.constant() {
            Some(number) if number.is_zero() => self.text.fail("division by zero"),
            Some(number) => Ok(number.recip().into()),
            None => self.text.fail("only a number can divide a polynomial"),
        }
    }

    /// An operand with its signs and its exponent.
    fn power(&mut self) -> Result<Term> {
        let mut is_negated = false;
        while let sign @ (b'+' | b'-') = self.text.next()? {
            is_negated ^= sign == b'-';
            self.text.skip(1);
        }
        let mut term = self.operand()?;
        self.has_superscript = false;
        if let Some(exponent) = self.text.superscript()? {
            (term, self.has_superscript) = (self.raise(term, exponent.into())?, true);
        }
        self.operand_line = self.text.line;
        let next = self.text.next()?;
        if next == b'^' || (next == b'*' && self.text.starts_with("**")) {
            self.text.skip(if next == b'^' { 1 } else { 2 });
            let exponent = self.nested(Self::power)?;
            term = self.raise(term, exponent)?;
        }
        term.is_negated ^= is_negated;
        Ok(term)
    }

    fn raise(&self, mut base: Term, exponent: Term) -> Result<Term> {
        let is_whole = |n: &BigRational| n.is_integer() || (n.numer() % n.denom()).is_zero();
        let Some(exponent) = exponent.constant().filter(is_whole).map(|n| n.to_integer()) else {
            return self.text.fail("an exponent must be a whole number");
        };
        let Some(size) = exponent.magnitude().to_u32() else {
            return self.text.fail(format!("an exponent is past the limit of {}", u32::MAX));
        };
        if exponent.is_negative() {
            base = self.reciprocal(base)?;
        }
        base.raise(size, self.text.ctx)?;
        Ok(base)
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Term>) -> Result<Term> {
        if self.depth == MAX_NESTING {
            return self.text.fail(format!("the nesting is past the limit of {MAX_NESTING}"));
        }
        self.depth += 1;
        let term = read(self);
        self.depth -= 1;
        term
    }

    fn operand(&mut self) -> Result<Term> {
        match self.text.next()? {
            b'0'..=b'9' | b'.' => Ok(self.text.number()?.into()),
            b'(' => {
                self.text.skip(1);
                let inner = self.nested(Self::sum)?;
                self.text.expect(b')').map(|()| inner)
            }
            byte if is_letter(byte) => self.named(),
            _ => self.text.expected("a number, a variable or `(`"),
        }
    }

    /// A variable, or a call such as `Times[…]`.
    fn named(&mut self) -> Result<Term> {
        self.text.name(&mut self.name)?;
        let close = match self.text.peek() {
            b'[' => b']',
            b'(' => b')',
            b'{' => b'}',
            _ => return Ok(Term { powers: self.symbol()?, ..Term::default() }),
        };
        let inside: fn(&mut Self) -> Result<Term> = match &self.name[..] {
            b"x" | b"x_" => Self::distance,
            b"Subscript" => |parser| {
                if !parser.text.eat(b'x')? {
                    return parser.text.expected("`x`, the only name that takes a subscript");
                }
                parser.text.expect(b',').and_then(|()| parser.distance())
            },
            b"Plus" => |parser| {
                let first = parser.sum()?;
                parser.rest_of_sum(first, |parser| Ok(parser.text.eat(b',')?.then(|| parser.sum())))
            },
            b"Times" => |parser| {
                let mut product = parser.sum()?;
                while parser.text.eat(b',')? {
                    product.multiply(parser.sum()?, parser.text.ctx)?;
                }
                Ok(product)
            },
            b"Power" => |parser| parser.pair().and_then(|[base, exponent]| parser.raise(base, exponent)),
            b"Rational" => |parser| {
                let [mut top, bottom] = parser.pair()?;
                top.multiply(parser.reciprocal(bottom)?, parser.text.ctx)?;
                Ok(top)
            },
            b"Integer" | b"expand" | b"Expand" => Self::sum,
            other => {
                let (name, open) = (String::from_utf8_lossy(other), char::from(self.text.peek()));
                return self.text.fail(format!("`{name}{open}…{}` is not part of a polynomial", char::from(close)));
            }
        };
        self.text.skip(1);
        let term = self.nested(inside)?;
        self.text.expect(close).map(|()| term)
    }

    fn pair(&mut self) -> Result<[Term; 2]> {
        Ok([self.sum()?, self.text.expect(b',').and_then(|()| self.sum())?])
    }

    fn distance(&mut self) -> Result<Term> {
        let var = self.text.distance()?;
        Ok(Term { powers: vec![(self.position(var)?, 1)], ..Term::default() })
    }

    /// The powers that the name just read stands for.
    fn symbol(&mut self) -> Result<Vec<(usize, u32)>> {
        if let Some(known) = self.names.get(&self.name) {
            return Ok(known.clone());
        }
        let name = String::from_utf8_lossy(&self.name).into_owned();
        if name.is_empty() {
            return self.text.expected("a number, a variable or `(`");
        } else if !Var::is_name(&name) {
            return self.text.fail(format!("`{name}` is not a name"));
        }
        let mut powers = Vec::new();
        for (name, exponent) in self.short_monomial(&name).unwrap_or(vec![(&name, 1)]) {
            let var = self.text.restored.get(name).cloned().or_else(|| names::distance(name));
            powers.push((self.position(var.unwrap_or_else(|| Var::symbol(name)))?, exponent));
        }
        if self.names.len() < MAX_VARIABLES {
            self.names.insert(self.name.clone(), powers.clone());
        }
        Ok(powers)
    }

    /// Singular prints `x^2*y` as `x2y` when the ring's variables are single letters.
    fn short_monomial<'n>(&self, mut name: &'n str) -> Option<Vec<(&'n str, u32)>> {
        if self.ring.contains(name.as_bytes()) {
            return None;
        }
        let mut powers = Vec::new();
        while !name.is_empty() {
            let (letter, rest) =
                name.split_at_checked(1).filter(|(letter, _)| self.ring.contains(letter.as_bytes()))?;
            name = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            let digits = &rest[..rest.len() - name.len()];
            powers.push((letter, if digits.is_empty() { 1 } else { digits.parse().ok()? }));
        }
        Some(powers)
    }

    fn position(&mut self, var: Var) -> Result<usize> {
        if let Some(&known) = self.positions.get(&var) {
            return Ok(known);
        } else if self.vars.len() == MAX_VARIABLES {
            return self.text.fail(format!("the number of variables is past the limit of {MAX_VARIABLES}"));
        }
        self.positions.insert(var.clone(), self.vars.len());
        self.vars.push(var);
        Ok(self.vars.len() - 1)
    }
}
