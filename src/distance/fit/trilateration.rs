//! Where one vertex can lie, given its distances from points that are placed.
//!
//! Any `D` spheres meet in two mirror points. Several such choices are scored against all the spheres, with each
//! misfit capped, so that one wrong length does not move the point.

use super::point::{Flat, Point};

/// How many choices of `D` spheres are tried.
const CHOICES: usize = 6;

/// How far the lengths are trusted.
#[derive(Clone, Copy)]
pub struct Precision {
    /// Spheres that miss each other give a point this far off the flat of their centres, as a share of the first
    /// radius. A point in the flat would be a saddle that refinement cannot leave.
    least_height: f64,
    /// That of a step of Gauss and Newton, as a share of the matrix's trace.
    damping: f64,
}

impl Precision {
    pub const NOISY: Self = Self { least_height: 0.02, damping: 0.01 };
    pub const HIGH: Self = Self { least_height: 1e-9, damping: 1e-5 };
}

#[derive(Clone, Copy)]
pub struct Sphere<const D: usize> {
    pub centre: Point<D>,
    pub radius: f64,
    pub weight: f64,
}

/// The spheres around a vertex's placed neighbours. A residual past `reach` counts as one of that size.
pub struct Spheres<'a, const D: usize> {
    pub all: &'a [Sphere<D>],
    pub reach: f64,
    pub precision: Precision,
}

/// A point, with its cost in units of the cap on one misfit.
#[derive(Clone, Copy)]
pub struct Place<const D: usize> {
    pub point: Point<D>,
    pub cost: f64,
}

impl<const D: usize> Spheres<'_, D> {
    pub fn place(&self, point: Point<D>) -> Place<D> {
        let cap = self.reach * self.reach;
        let misfit =
            |sphere: &Sphere<D>| (sphere.weight * ((point - sphere.centre).norm() - sphere.radius).powi(2)).min(cap);
        Place { point, cost: self.all.iter().map(misfit).sum::<f64>() / cap }
    }

    /// The points at which choices of the spheres meet. Where they leave freedom, these lie along `hint` and against
    /// it.
    pub fn meetings(&self, hint: Point<D>, places: &mut Vec<Place<D>>) {
        let count = self.all.len();
        places.clear();
        for choice in 0..if count <= D { 1 } else { (count * (count - 1) / 2).min(CHOICES) } {
            let chosen = (0..D.min(count)).map(|step| self.all[(choice + step * (1 + choice / count)) % count]);
            places.extend(self.meeting(chosen, hint).map(|point| self.place(point)));
        }
    }

    /// Two opposite points at which up to `D` spheres meet.
    pub fn meeting(&self, mut spheres: impl Iterator<Item = Sphere<D>>, hint: Point<D>) -> [Point<D>; 2] {
        let Some(first) = spheres.next() else { return [hint, hint * -1.0] };
        let (mut flat, mut foot) = (Flat::at(first.centre), Point::ZERO);
        for sphere in spheres {
            let apart = sphere.centre - first.centre;
            if let Some(height) = flat.extend(sphere.centre, 1e-9) {
                // The difference of two spheres' equations is linear, and gives the coordinate along the new axis.
                let along = (first.radius.powi(2) - sphere.radius.powi(2) + apart.dot(apart)) / 2.0 - foot.dot(apart);
                foot += flat.axes()[flat.dimension - 1] * (along / height).clamp(-first.radius, first.radius);
            }
        }
        let height =
            (first.radius.powi(2) - foot.dot(foot)).max((self.precision.least_height * first.radius).powi(2)).sqrt();
        let (size, normal) = flat.across(hint).polar();
        let offset = if size > 1e-6 { normal } else { flat.completed().axes()[flat.dimension] } * height;
        [first.centre + foot + offset, first.centre + foot - offset]
    }

    /// The best of `places` that is further than the reach from `point`, if it stays so once polished.
    pub fn rival(&self, point: Point<D>, places: &[Place<D>], within: f64) -> Option<Place<D>> {
        let is_apart = |place: &Place<D>| (place.point - point).norm() > self.reach;
        let best = cheapest(places.iter().copied().filter(is_apart)).filter(|place| place.cost < within)?;
        Some(self.place((0..2).fold(best.point, |point, _| self.polished(point)))).filter(is_apart)
    }

    /// `point` after a damped step of Gauss and Newton, in which a misfit past the cap pulls little.
    pub fn polished(&self, point: Point<D>) -> Point<D> {
        let (mut matrix, mut force, cap) = ([Point::ZERO; D], Point::ZERO, self.reach * self.reach);
        for sphere in self.all {
            let (distance, direction) = (point - sphere.centre).polar();
            let residual = distance - sphere.radius;
            let weight = sphere.weight * (cap / (cap + sphere.weight * residual * residual)).powi(2);
            force -= direction * (weight * residual);
            (0..D).for_each(|row| matrix[row] += direction * (weight * direction.0[row]));
        }
        let damping = self.precision.damping * (0..D).map(|row| matrix[row].0[row]).sum::<f64>() + f64::MIN_POSITIVE;
        (0..D).for_each(|row| matrix[row].0[row] += damping);
        // The matrix is positive definite, so elimination needs no pivots.
        for pivot in 0..D {
            for row in (0..D).filter(|&row| row != pivot) {
                let factor = matrix[row].0[pivot] / matrix[pivot].0[pivot];
                matrix[row] -= matrix[pivot] * factor;
                force.0[row] -= force.0[pivot] * factor;
            }
        }
        point + Point(std::array::from_fn(|row| force.0[row] / matrix[row].0[row]))
    }
}

pub fn cheapest<const D: usize>(places: impl Iterator<Item = Place<D>>) -> Option<Place<D>> {
    places.min_by(|a, b| a.cost.total_cmp(&b.cost))
}
