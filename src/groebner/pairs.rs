//! The critical pairs still to reduce, thinned by the criteria of Gebauer and Möller (1988).

use super::Monomial;

/// A polynomial of the basis, by its leading monomial and its index.
#[derive(Clone, Copy)]
pub struct Lead {
    pub monomial: Monomial,
    pub poly: usize,
    /// Its number of terms.
    pub terms: usize,
}

pub struct Pair {
    pub lcm: Monomial,
    pub members: [Lead; 2],
}

#[derive(Default)]
pub struct Pairs {
    /// The polynomials whose leading monomials no later one divides, oldest first.
    pub leads: Vec<Lead>,
    waiting: Vec<Pair>,
}

impl Pairs {
    /// Takes in a polynomial whose leading monomial no earlier one divides.
    pub fn insert(&mut self, new: Lead) {
        let lcm = |old: &Lead| old.monomial.lcm(new.monomial);
        self.waiting.retain(|pair| !new.monomial.divides(&pair.lcm) || pair.members.iter().any(|m| lcm(m) == pair.lcm));
        let is_coprime = |old: &Lead| lcm(old) == old.monomial.times(new.monomial);
        let mut partners: Vec<_> = self.leads.iter().rev().collect();
        partners.sort_by_cached_key(|old| (lcm(old).degree(), !is_coprime(old)));
        let mut minimal: Vec<Monomial> = Vec::new();
        for old in partners {
            let lcm = lcm(old);
            if !minimal.iter().any(|smaller| smaller.divides(&lcm)) {
                minimal.push(lcm);
                if !is_coprime(old) {
                    self.waiting.push(Pair { lcm, members: [*old, new] });
                }
            }
        }
        self.leads.retain(|old| !new.monomial.divides(&old.monomial));
        self.leads.push(new);
    }

    /// Removes the pairs of least degree that have one parity.
    pub fn select(&mut self, odd: Monomial) -> Vec<Pair> {
        let class = |pair: &Pair| (pair.lcm.degree(), pair.lcm.is_odd(odd));
        let least = self.waiting.iter().map(class).min();
        self.waiting.extract_if(.., |pair| Some(class(pair)) == least).collect()
    }

    /// The shortest polynomial whose leading monomial divides `monomial`.
    pub fn reducer(&self, monomial: &Monomial) -> Option<Lead> {
        self.leads.iter().filter(|lead| lead.monomial.divides(monomial)).min_by_key(|lead| lead.terms).copied()
    }
}
