//! Measured lengths between vertices that are numbered from 0, and the cost of a placement of them.
//!
//! Lengths and weights come scaled so that their medians are 1.

use super::point::Point;

/// Differences below this are rounding, and no noise.
pub const EXACT: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct Bar {
    pub ends: [usize; 2],
    pub length: f64,
    pub weight: f64,
    /// Its position among the user's lengths. One that only holds two anchors apart has none.
    pub measurement: Option<usize>,
}

impl Bar {
    /// The placed length less the measured one.
    pub fn residual<const D: usize>(&self, points: &[Point<D>]) -> f64 {
        (points[self.ends[0]] - points[self.ends[1]]).norm() - self.length
    }

    /// The weighted square of that.
    pub fn misfit<const D: usize>(&self, points: &[Point<D>]) -> f64 {
        self.weight * self.residual(points).powi(2)
    }
}

/// What a misfit costs.
#[derive(Clone, Copy, PartialEq)]
pub enum Loss {
    Square,
    /// Grows only as a logarithm past this misfit, so that a wrong length pulls little.
    Cauchy(f64),
}

impl Loss {
    pub fn cost(self, misfit: f64) -> f64 {
        match self {
            Self::Square => misfit,
            Self::Cauchy(knee) => knee * (misfit / knee).ln_1p(),
        }
    }

    /// The derivative of the cost.
    pub fn slope(self, misfit: f64) -> f64 {
        match self {
            Self::Square => 1.0,
            Self::Cauchy(knee) => knee / (knee + misfit),
        }
    }
}

/// A bar as one of its ends sees it.
#[derive(Clone, Copy, Default)]
pub struct Neighbour {
    pub vertex: usize,
    pub length: f64,
    pub weight: f64,
}

#[derive(Clone)]
pub struct Network {
    pub bars: Vec<Bar>,
    pub loss: Loss,
    starts: Vec<usize>,
    neighbours: Vec<Neighbour>,
}

impl Network {
    pub fn new(order: usize, bars: Vec<Bar>) -> Self {
        let mut starts = vec![0; order + 1];
        bars.iter().flat_map(|bar| bar.ends).for_each(|end| starts[end + 1] += 1);
        (0..order).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let (mut next, mut neighbours) = (starts.clone(), vec![Neighbour::default(); 2 * bars.len()]);
        for &Bar { ends: [a, b], length, weight, .. } in &bars {
            for (own, vertex) in [(a, b), (b, a)] {
                neighbours[next[own]] = Neighbour { vertex, length, weight };
                next[own] += 1;
            }
        }
        Self { bars, loss: Loss::Square, starts, neighbours }
    }

    /// The same vertices, with the bars whose positions pass `test`.
    pub fn retaining(&self, test: impl Fn(usize) -> bool) -> Self {
        Self::new(self.order(), (0..self.bars.len()).filter(|&at| test(at)).map(|at| self.bars[at]).collect())
    }

    pub fn order(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn neighbours(&self, vertex: usize) -> &[Neighbour] {
        &self.neighbours[self.starts[vertex]..self.starts[vertex + 1]]
    }

    pub fn cost<const D: usize>(&self, points: &[Point<D>]) -> f64 {
        self.bars.iter().map(|bar| self.loss.cost(bar.misfit(points))).sum()
    }

    /// How many more bars there are than a rigid network in `D` dimensions needs.
    pub fn surplus<const D: usize>(&self) -> usize {
        self.bars.len().saturating_sub(self.needed::<D>())
    }

    /// How many bars a rigid network on these vertices needs.
    pub fn needed<const D: usize>(&self) -> usize {
        (0..self.order()).map(|earlier| earlier.min(D)).sum()
    }

    /// The variance of a length of weight 1, to go by the misfits at `points`. Among many, a few wrong ones change it
    /// little.
    pub fn variance<const D: usize>(&self, points: &[Point<D>]) -> f64 {
        /// The median of the square of a standard normal variable.
        const MEDIAN_SQUARE: f64 = 0.455;
        let mut misfits: Vec<f64> =
            self.bars.iter().filter(|bar| bar.measurement.is_some()).map(|bar| bar.misfit(points)).collect();
        let surplus = self.surplus::<D>().min(misfits.len()).max(1);
        let total = match surplus < 20 && self.loss == Loss::Square {
            true => misfits.iter().sum(),
            false => misfits.len() as f64 * median(&mut misfits) / MEDIAN_SQUARE,
        };
        (total / surplus as f64).max(EXACT * EXACT)
    }

    /// `sources`, and then the vertices that paths through `allowed` ones reach from them, nearest first, up to `most`
    /// in all.
    pub fn around(&self, sources: &[usize], most: usize, allowed: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut found, mut next) = (sources.to_vec(), 0);
        let mut is_found = vec![false; self.order()];
        sources.iter().for_each(|&vertex| is_found[vertex] = true);
        while let Some(&vertex) = found.get(next).filter(|_| found.len() < most) {
            let new = self
                .neighbours(vertex)
                .iter()
                .map(|it| it.vertex)
                .filter(|&it| allowed(it) && !std::mem::replace(&mut is_found[it], true));
            found.extend(new);
            next += 1;
        }
        found.truncate(most.max(sources.len()));
        found
    }

    /// The vertices from the one with the most bars to the one with the fewest.
    pub fn by_degree(&self) -> Vec<usize> {
        let mut vertices: Vec<usize> = (0..self.order()).collect();
        vertices.sort_by_key(|&vertex| std::cmp::Reverse(self.neighbours(vertex).len()));
        vertices
    }
}

/// Zero if there are no `values`.
pub fn median(values: &mut [f64]) -> f64 {
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1 }
}
