//! Fits of random networks in one, two and three dimensions, against refinement from the true points.

use fastrand::Rng;

use super::levenberg::{Equations, Tolerance};
use super::network::{Bar, Network};
use super::piece::{Piece, Placed};
use super::point::Point;
use crate::base::Context;

/// The closest pairs of random points in a cube, as far as they are connected, with a relative `noise`.
fn random<const D: usize>(order: usize, degree: usize, noise: f64, rng: &mut Rng) -> (Vec<Point<D>>, Network) {
    let points: Vec<Point<D>> = (0..order).map(|_| Point::random(rng)).collect();
    let bar = |ends: [usize; 2]| Bar {
        ends,
        length: (points[ends[0]] - points[ends[1]]).norm(),
        weight: 1.0,
        measurement: None,
    };
    let mut bars: Vec<Bar> = (0..order).flat_map(|b| (0..b).map(move |a| [a, b])).map(bar).collect();
    bars.sort_by(|a, b| a.length.total_cmp(&b.length));
    bars.truncate(order * degree / 2);
    let (scale, all) = (bars[bars.len() / 2].length, Network::new(order, bars));
    let members = all.around(&all.by_degree()[..1], usize::MAX, |_| true);
    let position = |vertex| members.iter().position(|&member| member == vertex);
    let mut bars = Vec::new();
    for bar in &all.bars {
        let normal = (0..12).map(|_| rng.f64()).sum::<f64>() - 6.0;
        let (length, measurement) = (bar.length / scale * (1.0 + noise * normal), Some(bars.len()));
        bars.extend(position(bar.ends[0]).zip(position(bar.ends[1])).map(|ends| Bar {
            ends: ends.into(),
            length,
            measurement,
            ..*bar
        }));
    }
    (members.iter().map(|&vertex| points[vertex] * scale.recip()).collect(), Network::new(members.len(), bars))
}

fn placed<const D: usize>(network: &Network, is_robust: bool) -> Placed<D> {
    let piece = Piece {
        order: network.order(),
        bars: network.bars.clone(),
        anchors: Vec::new(),
        is_robust,
        starts: &|_| Ok(Vec::new()),
    };
    piece.fit(&Context::new(0)).unwrap()
}

/// Of 40 fits, how many are within 1% of the RMS that the true points lead to. None may have a suspect then.
fn successes<const D: usize>(order: usize, degree: usize, noise: f64) -> usize {
    let ctx = Context::new(0);
    let succeeds = |&seed: &u64| {
        let (mut truth, network) = random::<D>(order, degree, noise, &mut Rng::with_seed(seed));
        let best =
            Equations::whole(&network, &ctx).unwrap().refine(&mut truth, Tolerance::full(&network), &ctx).unwrap();
        let found = placed::<D>(&network, false);
        network.cost(&found.points) <= 1.0201 * best + 1e-16 && found.suspects.is_empty()
    };
    (0..40).filter(succeeds).count()
}

#[test]
fn fits_reach_the_minimum_near_the_truth_in_any_dimension() {
    let counts = [
        successes::<1>(30, 10, 0.01),
        successes::<2>(150, 12, 0.01),
        successes::<2>(60, 12, 0.0),
        successes::<2>(12, 6, 0.01),
        successes::<3>(60, 18, 0.01),
    ];
    assert!(counts.iter().all(|&count| count >= 38), "{counts:?}");
}

#[test]
fn nine_in_ten_wrong_lengths_are_found_and_few_right_ones_accused() {
    let (mut wrong, mut found, mut accused) = (0, 0, 0);
    for seed in 0..10 {
        let mut rng = Rng::with_seed(seed);
        let mut bars = random::<2>(120, 12, 0.01, &mut rng).1.bars;
        let slips: Vec<usize> = (0..bars.len()).filter(|_| rng.u8(..50) == 0).collect();
        slips.iter().for_each(|&at| bars[at].length *= [0.5, 1.5, 2.0, 10.0][at % 4]);
        let order = bars.iter().flat_map(|bar| bar.ends).max().unwrap() + 1;
        let suspects = placed::<2>(&Network::new(order, bars), true).suspects;
        let right = suspects.iter().filter(|at| slips.contains(at)).count();
        (wrong, found, accused) = (wrong + slips.len(), found + right, accused + suspects.len() - right);
    }
    assert!(10 * found >= 9 * wrong && 20 * accused <= wrong, "{found} of {wrong}, and {accused} accused");
}

#[test]
fn redundancies_add_up_to_the_lengths_to_spare() {
    let (ctx, (points, network)) = (Context::new(0), random::<3>(12, 11, 0.0, &mut Rng::with_seed(1)));
    let redundancies = Equations::whole(&network, &ctx).unwrap().linearised(&points).redundancies(&ctx).unwrap();
    assert!((redundancies.iter().sum::<f64>() - f64::from(66 - (3 * 12 - 6))).abs() < 1e-3);
}
