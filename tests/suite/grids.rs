//! Whole lists of placements and distances on small grids, against ruler and compass in complex numbers.
//!
//! A grid makes points collinear and circles tangent, so solutions are multiple and share their coordinates.

use std::collections::BTreeMap;
use std::io::sink;

use crt::{Context, Session, Source, Value};
use fastrand::Rng;
use num_complex::Complex64;
use num_traits::ToPrimitive;

use crate::{prints, rounds, run_text};

/// On these grids, numbers that differ at all differ by far more than this.
const TOLERANCE: f64 = 1e-8;

type Point = [Complex64; 2];

fn squared(a: Point, b: Point) -> Complex64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

fn is_near(a: Complex64, b: Complex64) -> bool {
    (a - b).norm() < TOLERANCE * (1.0 + a.norm())
}

/// A framework in which each vertex after the second is joined to two or more earlier ones.
struct Framework {
    /// For each vertex, the squared length to each earlier neighbour.
    bars: Vec<BTreeMap<usize, i32>>,
    labels: Vec<u32>,
}

impl Framework {
    fn random(rng: &mut Rng) -> Self {
        let (count, side, is_triangular) = (rng.usize(4..=7), rng.i32(3..=4), rng.bool());
        let mut points: Vec<[i32; 2]> = (0..side * side).map(|at| [at / side, at % side]).collect();
        let mut labels: Vec<u32> = (1..20).collect();
        rng.shuffle(&mut points);
        rng.shuffle(&mut labels);
        let length = |a: usize, b: usize| {
            let [x, y] = [0, 1].map(|axis| points[a][axis] - points[b][axis]);
            x * x + y * y + if is_triangular { x * y } else { 0 }
        };
        let bars = (0..count).map(|new| {
            let neighbours = if rng.u8(..12) == 0 { 3 } else { 2 };
            rng.choose_multiple(0..new, neighbours).into_iter().map(|old| (old, length(old, new))).collect()
        });
        Self { bars: bars.collect(), labels }
    }

    fn source(&self) -> String {
        let bars = self.bars.iter().enumerate().flat_map(|(new, bars)| bars.iter().map(move |bar| (new, bar)));
        let entries = bars.map(|(new, (&old, length))| format!("{}--{}: {length}", self.labels[old], self.labels[new]));
        format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
    }

    /// The complex placements, mirror images included, unless two circles have their centres at distance zero.
    fn placements(&self) -> Option<Vec<Vec<Point>>> {
        let zero = Complex64::ZERO;
        let mut found = vec![vec![[zero; 2], [f64::from(self.bars[1][&0]).sqrt().into(), zero]]];
        for bars in &self.bars[2..] {
            let mut longer = Vec::new();
            for placed in found {
                let circles: Vec<_> = bars.iter().map(|(&old, &length)| (placed[old], f64::from(length))).collect();
                let [(a, r), (b, s), ..] = circles[..] else { unreachable!() };
                let base = Some(squared(a, b)).filter(|&base| !is_near(base, zero))?;
                let along = (r - s + base) / (2.0 * base);
                let height = r / base - along * along;
                let heights = if is_near(height, zero) { vec![zero] } else { vec![height.sqrt(), -height.sqrt()] };
                let [x, y] = [b[0] - a[0], b[1] - a[1]];
                let points = heights.into_iter().map(|h| [a[0] + along * x - h * y, a[1] + along * y + h * x]);
                let fits =
                    |point: &Point| circles.iter().all(|&(centre, r)| is_near(squared(*point, centre), r.into()));
                longer.extend(points.filter(fits).map(|point| [&placed[..], &[point]].concat()));
            }
            found = longer;
        }
        Some(found)
    }
}

/// All the squared distances, which tell a placement up to congruence.
fn shape(points: &[Point]) -> Vec<Complex64> {
    (0..points.len()).flat_map(|a| (0..a).map(move |b| squared(points[a], points[b]))).collect()
}

/// Checks that `found` has each of `expected` exactly once, and nothing else. `expected` may repeat itself.
#[track_caller]
fn assert_same(found: &[Vec<Complex64>], expected: &[Vec<Complex64>], context: &str) {
    let same = |a: &Vec<Complex64>, b: &Vec<Complex64>| a.iter().zip(b).all(|(&a, &b)| is_near(a, b));
    assert!(expected.iter().all(|one| found.iter().filter(|other| same(one, other)).count() == 1), "{context}");
    assert!(found.iter().all(|one| expected.iter().any(|other| same(one, other))), "{context}");
}

fn evaluate(code: &str, seed: u64) -> Vec<Value> {
    match Session::new(Context::new(seed)).run(Source::new("input", code), &mut sink()) {
        Ok(Value::List(list)) => list.to_vec(),
        other => panic!("{code} with seed {seed} gave {other:?}"),
    }
}

fn number(value: &Value) -> Complex64 {
    value.as_rational().unwrap().to_f64().unwrap().into()
}

/// Gives `check` random frameworks with their complex placements, and a seed for each.
fn for_frameworks(count: u64, check: impl Fn(&Framework, &[Vec<Point>], u64)) {
    let mut rng = Rng::with_seed(13);
    let frameworks = std::iter::repeat_with(|| Framework::random(&mut rng));
    let solved = frameworks.filter_map(|framework| Some((framework.placements()?, framework)));
    solved.zip(0..rounds(count)).for_each(|((placements, framework), seed)| check(&framework, &placements, seed));
}

#[test]
fn every_real_placement_is_listed_once() {
    for_frameworks(250, |framework, placements, seed| {
        let is_real = |points: &&Vec<Point>| points.as_flattened().iter().all(|c| c.im.abs() < TOLERANCE);
        let expected: Vec<_> = placements.iter().filter(is_real).map(|points| shape(points)).collect();
        let labels = &framework.labels[..framework.bars.len()];
        let code = format!("[[c for v in {labels:?} for c in p[v]] for p in placements({})]", framework.source());
        let found = evaluate(&code, seed);
        assert_eq!(found, evaluate(&code, seed + 1000), "{code}");
        let points = |placement: &Value| {
            let Value::List(coordinates) = placement else { panic!("{placement}") };
            shape(&coordinates.chunks(2).map(|pair| [number(&pair[0]), number(&pair[1])]).collect::<Vec<_>>())
        };
        assert_same(&found.iter().map(points).collect::<Vec<_>>(), &expected, &format!("{code} with seed {seed}"));
    });
}

#[test]
fn the_candidates_are_the_real_distances_of_all_complex_placements() {
    for_frameworks(150, |framework, placements, seed| {
        let last = framework.bars.len() - 1;
        let Some(other) = (0..last).find(|other| !framework.bars[last].contains_key(other)) else { return };
        let distances = placements.iter().map(|points| squared(points[other], points[last]));
        let expected: Vec<_> =
            distances.filter(|d| d.im.abs() < TOLERANCE && d.re > -TOLERANCE).map(|d| vec![d]).collect();
        let (lengths, [a, b]) = (framework.source(), [other, last].map(|vertex| framework.labels[vertex]));
        let code = format!("[poly(decimal(d, 20)) for d in unknown_distance({lengths}, {a}--{b})]");
        let found: Vec<_> = evaluate(&code, seed).iter().map(|distance| vec![number(distance)]).collect();
        assert_same(&found, &expected, &format!("{code} with seed {seed}"));
    });
}

#[test]
fn a_multiple_solution_hides_no_other() {
    // The counts are from intersecting circles in 200 digits.
    let cases = [
        ("{1--2: 16, 1--3: 4, 1--4: 20, 2--3: 20, 2--4: 4, 3--5: 8, 4--5: 8}", 3),
        ("{2--18: 16, 18--19: 4, 2--19: 12, 2--15: 28, 19--15: 4, 15--1: 16, 18--1: 4}", 3),
        ("{6--9: 16, 6--17: 20, 9--17: 4, 9--12: 20, 6--12: 4, 17--15: 8, 12--15: 8}", 3),
        ("{11--13: 4, 13--18: 28, 11--18: 36, 18--19: 12, 11--19: 12, 13--14: 4, 19--14: 4}", 3),
        (
            "{17--2: 8, 17--1: 4, 2--1: 20, 1--14: 20, 2--14: 16, 17--15: 20, 2--15: 20, 14--15: 52, 15--5: 40, 14--5: 4,
              17--19: 8, 15--19: 4, 1--18: 4, 19--18: 16}",
            6,
        ),
        (
            "{2--7: 4, 2--8: 52, 7--8: 28, 2--11: 28, 7--11: 16, 2--9: 12, 11--9: 4, 11--13: 28, 9--13: 28, 13--15: 4,
              7--15: 64}",
            8,
        ),
    ];
    for (lengths, count) in cases {
        let code = format!("print(len(placements({lengths})))");
        assert_eq!(prints(&code), count.to_string(), "{code}");
        for seed in ["0", "1", "365"] {
            assert_eq!(run_text(&code, &["--seed", seed]).out.trim(), count.to_string(), "{code} with seed {seed}");
        }
    }
}
