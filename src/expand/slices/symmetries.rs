//! The symmetries of a polynomial, among some permutations of its variables.
//!
//! Each is tested at random points. Those that pass are a subgroup, since a product of symmetries is one.

use indexmap::IndexSet;

use super::Sliceable;
use crate::base::attempt::{Miss, retry};
use crate::base::{Context, Result};
use crate::cayley;
use crate::expand::orbits::{MAX_ORDER, Permutation, Point, Symmetry};
use crate::modular::Field;
use crate::poly::Var;

/// The group that `generators` make, with the identity first, unless it has more than [`MAX_ORDER`] elements.
fn closure(generators: &[Vec<usize>], count: usize) -> Option<IndexSet<Vec<usize>>> {
    let (mut group, mut done) = (IndexSet::from([(0..count).collect::<Vec<_>>()]), 0);
    while let Some(element) = group.get_index(done).cloned() {
        group.extend(generators.iter().map(|generator| element.iter().map(|&index| generator[index]).collect()));
        done += 1;
        if group.len() > MAX_ORDER {
            return None;
        }
    }
    Some(group)
}

/// The group of `generators`, or that of the first few of them if it is too large.
pub fn group_of(generators: &[Vec<usize>], count: usize) -> Vec<Vec<usize>> {
    (0..=generators.len()).rev().find_map(|used| closure(&generators[..used], count)).into_iter().flatten().collect()
}

/// The permutations of the variables by generators of their graph's automorphisms.
pub fn automorphisms(vars: &[Var], ctx: &Context) -> Result<Vec<Vec<usize>>> {
    let generators = cayley::graph_of(vars).canonical(ctx)?.automorphisms;
    let images = generators.iter().filter_map(|relabelling| {
        vars.iter().map(|var| vars.binary_search(&var.relabel(&|vertex| relabelling.apply(vertex))).ok()).collect()
    });
    Ok(images.collect())
}

impl Sliceable {
    /// The symmetries in the [group](group_of) of `generators`. A generator lists the index of each variable's image.
    pub fn symmetry(&self, generators: &[Vec<usize>], ctx: &Context) -> Result<Symmetry> {
        let frame = &self.frame;
        let mut group = group_of(generators, frame.vars.len());
        group.sort();
        group.retain(|images| images.iter().map(|&image| &frame.degrees[image]).eq(&frame.degrees));
        let either_sign =
            |images: Vec<usize>| [false, true].map(|negates| Permutation { images: images.clone(), negates });
        let mut elements: Vec<_> = group.into_iter().flat_map(either_sign).collect();
        ctx.phase("finding symmetries", 0);
        for _ in 0..Field::rounds(frame.total as f64 * elements.len() as f64, self.bits_bound()) {
            elements = retry("the symmetries", |_| {
                let point = Point::random(Field::random(&mut ctx.generator()), frame, &mut ctx.generator());
                let value = |point: &Point| self.value(point, ctx)?.filter(|&value| value != 0).ok_or(Miss::Unlucky);
                let (own, mut kept) = (value(&point)?, Vec::new());
                for signs in elements.chunk_by(|a, b| a.images == b.images) {
                    ctx.check()?;
                    let image = value(&point.pulled_back(&signs[0].images))?;
                    let holds = |g: &&Permutation| image == if g.negates { point.field.neg(own) } else { own };
                    kept.extend(signs.iter().find(holds).cloned());
                }
                Ok(kept)
            })?;
        }
        Ok(Symmetry::new(frame.clone(), elements))
    }
}
