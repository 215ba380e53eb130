//! Slices of a resultant by Laplace's expansion of the Sylvester determinant along one operand's rows.
//!
//! The resultant is the sum, over sets of columns, of a minor of one operand's rows times a minor of the other's. Each
//! side is thus a polynomial whose coefficients are vectors, with an entry for each set, and coefficients multiply by
//! the dot product. Most variables belong to one operand alone, so two monomials in those fix all but the few shared
//! exponents of a product, and mostly show already whether it can be first in its orbit.
//!
//! The arithmetic is exact: the operands' norms bound every minor's coefficients by 2^63, and every sum by 2^126.

mod minors;
mod sums;
mod table;

use super::Division;
use crate::base::{Context, EngineError, Result};
use crate::expand::orbits::{Frame, Masks, Ranking, Representatives, Wide};
use crate::poly::{Poly, Var};
use minors::{Rows, SlicedMinors};
use sums::Sums;
use table::Table;

/// The most sets of columns.
const MAX_MINORS: f64 = 500.0;
/// The most columns.
const MAX_SIZE: u32 = 40;
/// The most monomials in the shared variables.
const MAX_CELLS: f64 = 262_144.0;

/// The operands of a resultant that this method serves.
pub struct Sides<'a> {
    frame: &'a Frame,
    var: &'a Var,
    /// The operand with more terms, whose minors are computed slice by slice, and the other.
    polys: [&'a Poly; 2],
    /// Whether that is the opposite of their order in the determinant.
    is_swapped: bool,
    /// For each shared variable but the last, its index and the number of its exponents in a product of minors.
    digits: Vec<(usize, u32)>,
    /// The last shared variable, whose exponent follows from the total degree.
    dropped: Option<usize>,
}

impl<'a> Sides<'a> {
    pub fn of(division: &'a Division, frame: &'a Frame) -> Option<Self> {
        let operands = division.operands();
        let ([f, g], [m, n]) = (&operands.polys, operands.orders());
        let is_swapped = g.len() > f.len();
        let polys = if is_swapped { [g, f] } else { [f, g] };
        let mut sides = Self { frame, var: &operands.var, polys, is_swapped, digits: Vec::new(), dropped: None };
        let radix = |index: usize| operands.over_rows(|poly| poly.degree_in(&frame.vars[index]).into()) as u32 + 1;
        let shared = (0..frame.vars.len()).filter(|&index| sides.is_shared(index));
        sides.digits = shared.map(|index| (index, radix(index))).collect();
        sides.dropped = sides.digits.pop().map(|(index, _)| index);
        let fits = |poly: &Poly, rows: u32| poly.numerators().log_norm() * f64::from(rows) < 62.9;
        let serves = division.divisors.is_empty()
            && operands.vars == frame.vars
            && m + n <= MAX_SIZE
            && sides.minors() <= MAX_MINORS
            && sides.cells() <= MAX_CELLS
            && (fits(f, n) && fits(g, m))
            && (0..frame.vars.len()).any(|index| sides.can_fix(&[index]));
        serves.then_some(sides)
    }

    /// The number of sets of columns.
    pub fn minors(&self) -> f64 {
        let [m, n] = self.polys.map(|poly| f64::from(poly.degree_in(self.var)));
        (1..=n as u32).fold(1.0, |count, i| count * (m + f64::from(i)) / f64::from(i))
    }

    /// The number of monomials in the shared variables that a product of minors may have.
    pub fn cells(&self) -> f64 {
        self.digits.iter().map(|&(_, radix)| f64::from(radix)).product()
    }

    pub fn is_shared(&self, index: usize) -> bool {
        self.polys.iter().all(|poly| poly.degree_in(&self.frame.vars[index]) > 0)
    }

    /// Whether slices can be by the variables at `indices`.
    pub fn can_fix(&self, indices: &[usize]) -> bool {
        indices.iter().all(|&index| self.polys[1].degree_in(&self.frame.vars[index]) == 0)
    }
}

/// What a variable's exponent adds to a row of a [`Table`].
#[derive(Clone, Copy)]
enum Role {
    /// It belongs to one operand, and is this monomial.
    Private(Wide),
    /// It is shared, and is this step in the number of a cell.
    Digit(u32),
    Dropped,
}

/// What all slices share.
pub struct Laplace {
    sliced: SlicedMinors,
    other: Table,
    roles: Vec<Role>,
    /// For each cell, its monomial and degree, unless that is past the resultant's degrees.
    cells: Vec<Option<(Wide, u32)>>,
    /// The dropped variable as a monomial, and its degree.
    dropped: (Wide, u32),
    /// For a product of the other side's private variables with the fixed ones, and with all private ones.
    masks: [Masks; 2],
}

impl Laplace {
    pub fn new(sides: &Sides, ranking: &Ranking, depth: usize, ctx: &Context) -> Result<Self> {
        let (frame, fixed) = (sides.frame, &ranking.order[..depth]);
        let mut roles: Vec<Role> = (0..frame.vars.len()).map(|index| Role::Private(frame.unit(index))).collect();
        let mut cells = vec![Some((0, 0))];
        for &(index, radix) in &sides.digits {
            roles[index] = Role::Digit(cells.len() as u32);
            let times = |exponent: u32, cell: &Option<(Wide, u32)>| {
                let (key, degree) = cell.filter(|_| exponent <= frame.degrees[index])?;
                Some((key + frame.monomial([(index, exponent)]), degree + exponent))
            };
            cells = (0..radix).flat_map(|exponent| cells.iter().map(move |cell| times(exponent, cell))).collect();
        }
        sides.dropped.inspect(|&index| roles[index] = Role::Dropped);

        ctx.phase("finding minors", 0);
        let quiet = &ctx.silent();
        let [large, small] = sides.polys.map(|poly| poly.coefficients_in(sides.var, ctx));
        let (large, small) = (large?, small?);
        let [sliced, other] = [(&large, &small), (&small, &large)].map(|(own, other)| Rows::new(own, other.len() - 1));
        let columns = sliced.column_sets();
        let complements = other.complements(&columns, sides.is_swapped, quiet)?;
        let other = Table::new(complements, (0, 0), &roles, ranking, ctx)?;
        let fixed_vars = fixed.iter().map(|&index| frame.vars[index].clone()).collect();
        let is_private = |index: usize| !sides.is_shared(index);
        Ok(Self {
            sliced: SlicedMinors::new(&sliced, columns, fixed_vars, quiet)?,
            dropped: sides.dropped.map_or((0, 0), |index| (frame.unit(index), frame.degrees[index])),
            masks: [
                ranking.masks(|index| fixed.contains(&index) || (is_private(index) && !sides.can_fix(&[index]))),
                ranking.masks(is_private),
            ],
            other,
            roles,
            cells,
        })
    }

    /// Offers the terms with these `exponents` in the first variables of the ranking, less most that are not wanted.
    pub fn slice<E: From<EngineError>>(
        &self,
        exponents: &[u32],
        ranking: &Ranking,
        representatives: &mut Representatives<E>,
        ctx: &Context,
    ) -> Result<(), E> {
        let frame = &ranking.symmetry.frame;
        let monomial = ranking.monomial(exponents);
        let minors = self.sliced.slice(exponents, ctx)?;
        let own = Table::new(minors, (monomial, exponents.iter().sum()), &self.roles, ranking, ctx)?;
        let (fixed, mut sums) = (ranking.images(monomial), Sums::new(self.cells.len(), ctx));
        // Each step leaves fewer elements whose images may come before a term.
        let (all, mut open, mut tied) = (Vec::from_iter(1..fixed.len()), Vec::new(), Vec::new());
        // The other side is the larger table, so it is read once, while this slice's stays in the cache.
        let lefts = Vec::from_iter(own.groups());
        for right in self.other.groups() {
            ctx.check()?;
            if !self.masks[0].may_lead_among(&all, |element| fixed[element] | right.images[element], &mut open) {
                continue;
            }
            for left in lefts.iter().filter(|left| left.meets(&right)) {
                if !self.masks[1].may_lead_among(&open, |g| left.images[g] | right.images[g], &mut tied) {
                    continue;
                }
                sums.product([left, &right], |cell, sum| {
                    let key = left.key
                        | right.key
                        | self.shared_part(cell, frame.total as u32 - left.degree - right.degree)?;
                    if ranking.leads_among(&tied, key) {
                        representatives.take(key, |list| list.push(sum))
                    } else {
                        Ok(())
                    }
                })?;
            }
        }
        Ok(())
    }

    /// The monomial of `degree` in the shared variables that `cell` stands for.
    #[inline]
    fn shared_part(&self, cell: usize, degree: u32) -> Result<Wide> {
        let (unit, most) = self.dropped;
        let part = self.cells[cell].and_then(|(key, used)| {
            degree.checked_sub(used).filter(|&rest| rest <= most).map(|rest| key | (unit * Wide::from(rest)))
        });
        part.ok_or(EngineError::Unverified { what: "a bound on a resultant's degrees" })
    }
}
