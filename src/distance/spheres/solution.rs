//! A real solution of a core, whichever way it was found.

use std::rc::Rc;

use super::metric::Vector;
use crate::numeric::{Implicit, Reals};

/// For each vertex of the core, the weights of the pins of its base after the first, and its height in units of the
/// first edge between those. Its mirror image is not listed.
pub struct Solution {
    pub coordinates: Rc<dyn Implicit>,
    /// Which coordinates are known to be zero. If the solution is its own mirror image, all heights are.
    pub zeros: Vec<bool>,
}

impl Solution {
    /// The coordinates of each vertex. One that is known to be zero is [`Reals::ZERO`].
    pub fn points(&self, axes: usize, reals: &mut Reals) -> Vec<Vector> {
        let numbers = reals.implicit(self.coordinates.clone(), Vec::new(), self.zeros.len());
        let number = |(number, &is_zero)| if is_zero { Reals::ZERO } else { number };
        Vec::from_iter(numbers.into_iter().zip(&self.zeros).map(number)).chunks(axes).map(<[_]>::to_vec).collect()
    }
}
