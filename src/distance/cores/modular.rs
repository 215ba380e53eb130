//! How many solutions a core has at special lengths, by Gröbner bases modulo primes.
//!
//! Links of equal shape, or loops with equal sides, send some solutions to infinity. The count of realizations is then
//! no longer reached, but the dimension of the quotient ring is. It is the same modulo all but finitely many primes, so
//! this is a check, and no proof.

use std::collections::BTreeMap;

use num_rational::BigRational;

use crate::base::{Context, Result, workers};
use crate::groebner::{Basis, Monomial, System};
use crate::modular::euclid::exact_sqrt;
use crate::modular::{Field, Lanes};
use crate::numeric::{Quadrics, Surd, Variable};

/// The primes that must agree.
const PRIMES: usize = 2;
/// The most different square roots among the inputs. One prime in 2^this has them all.
const MAX_ROOTS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solutions {
    /// So many, with their multiplicities and mirror images.
    Finite(usize),
    Infinite,
}

/// The solutions of a core's `system`, of which there are at `most` so many if finitely many, unless that cannot be
/// told. The first `ratios` of the `inputs` are parameters, and the others give two for each point.
pub fn solutions_modulo_primes(
    system: &Quadrics,
    inputs: &[Surd],
    ratios: usize,
    most: usize,
    ctx: &Context,
) -> Result<Option<Solutions>> {
    let Some(inputs) = inputs.iter().map(Surd::as_multiple_of_root).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let mut radicands: Vec<&BigRational> = inputs.iter().filter_map(|input| input.1).collect();
    radicands.sort_unstable();
    radicands.dedup();
    // Only if no product of the roots is rational may each be given either sign.
    let product =
        |set: usize| radicands.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1).map(|(_, r)| *r).product();
    if system.unknowns() > Monomial::VARIABLES
        || radicands.len() > MAX_ROOTS
        || (1..1 << radicands.len()).any(|set| exact_sqrt(&product(set)).is_some())
    {
        return Ok(None);
    }
    let parameters = |field: Field| {
        let value = |&(multiple, radicand): &(&BigRational, Option<&BigRational>)| {
            let root = radicand.map_or(Some(1), |r| sqrt(field.of_fraction(r)?, field))?;
            Some(field.mul(field.of_fraction(multiple)?, root))
        };
        let (i, values) = (sqrt(field.neg(1), field)?, inputs.iter().map(value).collect::<Option<Vec<u64>>>()?);
        let points = values[ratios..].chunks(2).flat_map(|point| {
            let turned = field.mul(i, point[1]);
            [field.add(point[0], turned), field.sub(point[0], turned)]
        });
        Some(Vec::from_iter(values[..ratios].iter().copied().chain(points)))
    };
    ctx.phase("counting the solutions modulo primes", 0);
    let counts = workers::map(PRIMES, &|_| {
        let mut rng = ctx.generator();
        loop {
            ctx.check()?;
            let field = Field::random(&mut rng);
            if let Some(parameters) = parameters(field) {
                return count(system, &parameters, most, Lanes::new(field, ctx), ctx);
            }
        }
    })?;
    Ok(counts.iter().all(|&count| count == counts[0]).then_some(counts[0]))
}

/// A square root of `a`, if it has one and the prime is 5 modulo 8, by Atkin's formula.
fn sqrt(a: u64, field: Field) -> Option<u64> {
    let twice = field.add(a, a);
    let power = field.pow(twice, (field.prime() % 8 == 5).then(|| field.prime() / 8)?);
    let i = field.mul(twice, field.mul(power, power));
    Some(field.mul(field.mul(a, power), field.sub(i, 1))).filter(|&root| field.mul(root, root) == a)
}

fn count(system: &Quadrics, parameters: &[u64], most: usize, lanes: Lanes, ctx: &Context) -> Result<Solutions> {
    let (field, mut equations, mut coefficients) = (lanes.field(), Vec::new(), Vec::new());
    for terms in &system.equations {
        let mut sum: BTreeMap<Monomial, u64> = BTreeMap::new();
        for term in terms {
            let (mut monomial, mut coefficient) = (Monomial::ONE, if term.is_negative { field.neg(1) } else { 1 });
            for factor in term.factors {
                match factor {
                    Variable::One => {}
                    Variable::Unknown(index) => monomial = monomial.times(Monomial::variable(index)),
                    Variable::Parameter(index) => coefficient = field.mul(coefficient, parameters[index]),
                }
            }
            sum.entry(monomial).and_modify(|known| *known = field.add(*known, coefficient)).or_insert(coefficient);
        }
        equations.push(sum.keys().copied().collect());
        coefficients.extend(sum.into_values());
    }
    let system = System { variables: system.unknowns(), equations, ..System::default() };
    let basis = Basis::new(&system, &coefficients, lanes, ctx)?;
    Ok(if basis.is_finite() { Solutions::Finite(basis.staircase(most, ctx)?.len()) } else { Solutions::Infinite })
}
