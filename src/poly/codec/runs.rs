//! A polynomial read from its first term to its last, a run of terms at a time, so that it need not fit in memory.

use super::Header;
use crate::base::{Context, Result};
use crate::poly::Poly;

/// A polynomial whose terms can be read in order.
pub trait Runs {
    /// What is known before any term is read.
    fn header(&self) -> Header;

    /// Consecutive runs of terms, each over the header's denominator.
    fn runs<'a>(&'a self, ctx: &'a Context) -> Result<Box<dyn Iterator<Item = Result<Poly>> + 'a>>;
}

impl Runs for Poly {
    fn header(&self) -> Header {
        Header::of(self)
    }

    fn runs<'a>(&'a self, _: &'a Context) -> Result<Box<dyn Iterator<Item = Result<Poly>> + 'a>> {
        Ok(Box::new(std::iter::once(Ok(self.clone()))))
    }
}

/// A place among the terms.
struct Cursor<'a> {
    runs: Box<dyn Iterator<Item = Result<Poly>> + 'a>,
    run: Poly,
    term: usize,
}

impl Cursor<'_> {
    /// The number of terms left in the run, which is 0 only after the last run.
    fn available(&mut self) -> Result<usize> {
        while self.term == self.run.len() {
            (self.run, self.term) = (Poly::zero(), 0);
            let Some(run) = self.runs.next() else { break };
            self.run = run?;
        }
        Ok(self.run.len() - self.term)
    }

    fn take(&mut self, count: usize) -> Poly {
        self.term += count;
        self.run.stretch(self.term - count..self.term)
    }
}

/// Whether two polynomials have the same terms.
pub fn equal(a: &dyn Runs, b: &dyn Runs, ctx: &Context) -> Result<bool> {
    if a.header() != b.header() {
        return Ok(false);
    }
    let start = |runs| Cursor { runs, run: Poly::zero(), term: 0 };
    let (mut a, mut b) = (start(a.runs(ctx)?), start(b.runs(ctx)?));
    loop {
        ctx.check()?;
        let (in_a, in_b) = (a.available()?, b.available()?);
        match in_a.min(in_b).min(crate::poly::BATCH) {
            0 => return Ok(in_a == in_b),
            count if a.take(count) != b.take(count) => return Ok(false),
            _ => {}
        }
    }
}
