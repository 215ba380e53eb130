//! A Gröbner basis over the functions on a tape, by Buchberger's algorithm.
//!
//! Most of its work finds that a polynomial reduces to zero. No later step uses that, so a program leaves it out.

use std::collections::{BTreeMap, BTreeSet};

use super::taped::{Products, TapedPoly};
use crate::base::{Context, Result};
use crate::groebner::Monomial;
use crate::modular::{Tape, Wire};

/// A leading monomial, and the lower terms that it equals.
struct Rule {
    lead: Monomial,
    tail: TapedPoly,
}

pub struct Basis(Vec<Rule>);

impl Basis {
    pub fn new(generators: &[TapedPoly], tape: &mut Tape, ctx: &Context) -> Result<Self> {
        // The least leading monomial goes first, and ties in the order of their coming.
        let (mut basis, mut pending, mut count) = (Self(Vec::new()), BTreeMap::new(), 0);
        let mut wait = |pending: &mut BTreeMap<_, _>, multiples: &[(&TapedPoly, (Monomial, Wire))]| {
            let mut sum = Products::default();
            multiples.iter().for_each(|&(poly, term)| sum.add_multiple(poly, term));
            count += 1;
            pending.insert((sum.0.keys().next_back().copied(), count), sum);
        };
        generators.iter().for_each(|generator| wait(&mut pending, &[(generator, (Monomial::ONE, Wire::ONE))]));
        while let Some((_, sum)) = pending.pop_first() {
            ctx.check()?;
            let remainder = basis.reduce(sum, tape);
            let Some((&(lead, coefficient), rest)) = remainder.terms().split_last() else { continue };
            let minus = tape.mul(coefficient, Wire::MINUS_ONE);
            let tail = TapedPoly::new(rest.to_vec()).scale(tape.inverse(minus).unwrap_or(Wire::ZERO), tape);
            for old in basis.0.iter().filter(|old| old.lead.lcm(lead) != old.lead.times(lead)) {
                let [to_old, to_new] = [old.lead, lead].map(|own| old.lead.lcm(lead).over(own));
                wait(&mut pending, &[(&old.tail, (to_old, Wire::ONE)), (&tail, (to_new, Wire::MINUS_ONE))]);
            }
            // Such a rule follows from the new one and their pair.
            basis.0.retain(|old| !lead.divides(&old.lead));
            basis.0.push(Rule { lead, tail });
        }
        Ok(basis)
    }

    fn rule_for(&self, monomial: Monomial) -> Option<&Rule> {
        self.0.iter().filter(|rule| rule.lead.divides(&monomial)).min_by_key(|rule| rule.tail.terms().len())
    }

    /// The normal form of `sum`.
    pub fn reduce(&self, mut sum: Products, tape: &mut Tape) -> TapedPoly {
        let mut terms = Vec::new();
        while let Some((monomial, products)) = sum.0.pop_last() {
            match (tape.sum(products), self.rule_for(monomial)) {
                (Wire::ZERO, _) => {}
                (coefficient, Some(rule)) => sum.add_multiple(&rule.tail, (monomial.over(rule.lead), coefficient)),
                (coefficient, None) => terms.push((monomial, coefficient)),
            }
        }
        TapedPoly::new(terms)
    }

    /// The monomials in `variables` that are in normal form, from 1 up, unless there are more than `most`.
    pub fn standard_monomials(&self, variables: &[Monomial], most: usize) -> Option<Vec<Monomial>> {
        let (mut found, mut next) = (Vec::new(), BTreeSet::from([Monomial::ONE]));
        while let Some(monomial) = next.pop_first().filter(|_| found.len() <= most) {
            if self.rule_for(monomial).is_none() {
                found.push(monomial);
                next.extend(variables.iter().map(|variable| variable.times(monomial)));
            }
        }
        (1..=most).contains(&found.len()).then_some(found)
    }
}
