//! Known polynomials of trees, through the binary. The figures were computed with FLINT 3.6.

use Tree::{Cres, K4, Minor};

use crate::{cached, run};

/// A tree on the vertices 1 to 9.
enum Tree {
    K4([usize; 4]),
    Minor([usize; 5], [usize; 5]),
    Cres(&'static Tree, &'static Tree, [usize; 2]),
}

struct Case {
    tree: Tree,
    terms: usize,
    degree: usize,
    /// Each degree in one variable, and the edges that have it: 25 is the edge 2--5.
    degrees: &'static [(usize, &'static [usize])],
    /// The value at x[i,j] = i^5 + j^7 + i*j, where i < j.
    value: &'static str,
}

/// The label of each vertex. The border keeps its index 0.
type Labels = [usize; 10];

const SAME: Labels = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

impl Tree {
    /// The tree as source, with the operands exchanged wherever `swap` says so.
    fn source(&self, labels: &Labels, swap: &mut dyn FnMut() -> bool) -> String {
        match self {
            K4(vertices) => format!("K4({})", vertices.map(|v| labels[v].to_string()).join(", ")),
            Minor(rows, columns) => format!("minor({:?}, {:?})", rows.map(|v| labels[v]), columns.map(|v| labels[v])),
            Cres(left, right, [a, b]) => {
                let operands = if swap() { [right, left] } else { [left, right] };
                let [left, right] = operands.map(|operand| operand.source(labels, swap));
                format!("({left} cres {right} on {}--{})", labels[*a], labels[*b])
            }
        }
    }
}

impl Case {
    /// Checks every figure, and gives the polynomial's fingerprint.
    fn check(&self, labels: &Labels, swap: &mut dyn FnMut() -> bool, threads: usize) -> String {
        let (mut asked, mut expected, mut point) = (Vec::new(), Vec::new(), Vec::new());
        for &(degree, edges) in self.degrees {
            for (i, j) in edges.iter().map(|edge| (edge / 10, edge % 10)) {
                let variable = format!("x[{},{}]", labels[i], labels[j]);
                asked.push(format!("degree(p, {variable})"));
                expected.push(degree.to_string());
                point.push(format!("{variable}: {}", i.pow(5) + j.pow(7) + i * j));
            }
        }
        let (tree, asked, point) = (self.tree.source(labels, swap), asked.join(", "), point.join(", "));
        let planned = !labels.is_sorted();
        let code = format!(
            "let p = poly({tree}); assert normalize(p) == p
             if {planned} and is_circuit(support(p)) {{ assert circuit_poly(support(p)) == p }}
             print(terms(p), degree(p), {asked}); print(subs(p, {{{point}}})); print(fingerprint(p))"
        );
        let arguments = ["--threads", &threads.to_string(), "-e", &code];
        let cache = tempfile::tempdir().unwrap();
        let result = run(cached(cache.path()).args(arguments));
        assert_eq!(result.status, Some(0), "{code}\n{}", result.err);
        let text = result.out;
        let [figures, value, fingerprint] = text.lines().collect::<Vec<_>>()[..] else { panic!("{tree}: {text}") };
        assert_eq!(figures, format!("{} {} {}", self.terms, self.degree, expected.join(" ")), "{tree}");
        if labels.is_sorted() {
            assert_eq!(value, self.value, "{tree}");
        } else {
            // In another order of the variables another term leads, so normalising may change the sign.
            assert_eq!(value.trim_start_matches('-'), self.value.trim_start_matches('-'), "{tree}");
        }
        fingerprint.to_owned()
    }

    fn check_threads_and_operand_order(&self) {
        assert_eq!(self.check(&SAME, &mut || false, 2), self.check(&SAME, &mut || true, 1));
    }

    fn check_relabellings(&self) {
        let mut rng = fastrand::Rng::with_seed(self.terms as u64);
        for _ in 0..if self.terms < 10_000 { 6 } else { 1 } {
            let mut labels = [0, 1, 2, 9, 10, 11, 20, 100, 65_537, 4_000_000_000];
            rng.shuffle(&mut labels[1..]);
            self.check(&labels, &mut || rng.bool(), 2);
        }
    }
}

macro_rules! cases {
    ($($name:ident: $case:expr,)*) => {$(
        mod $name {
            use super::*;

            const CASE: Case = $case;

            #[test]
            fn on_any_threads_and_in_either_order() {
                CASE.check_threads_and_operand_order();
            }

            #[test]
            fn under_relabelling() {
                CASE.check_relabellings();
            }
        }
    )*};
}

const WHEEL: Tree = Cres(&K4([1, 2, 3, 5]), &K4([1, 3, 4, 5]), [1, 3]);
const BANANA: Tree = Cres(&K4([1, 2, 3, 4]), &K4([1, 4, 5, 6]), [1, 4]);
const D1: Tree = Minor([0, 1, 3, 4, 6], [0, 3, 4, 5, 6]);
const D2: Tree = Cres(&D1, &K4([1, 2, 3, 5]), [3, 5]);
const D3: Tree = Cres(&D2, &K4([1, 3, 4, 6]), [1, 3]);

cases! {
    k4: Case {
        tree: K4([1, 2, 3, 4]),
        terms: 22,
        degree: 3,
        degrees: &[(2, &[12, 13, 14, 23, 24, 34])],
        value: "-18166086900",
    },
    wheel4: Case {
        tree: WHEEL,
        terms: 843,
        degree: 8,
        degrees: &[(4, &[12, 14, 15, 23, 25, 34, 35, 45])],
        value: "600620820864428894522652099059923840",
    },
    double_banana: Case {
        tree: BANANA,
        terms: 1_752,
        degree: 8,
        degrees: &[(4, &[12, 13, 15, 16, 23, 24, 34, 45, 46, 56])],
        value: "7886892063989909509165664038116000000",
    },
    wheel5: Case {
        tree: Cres(&Cres(&K4([1, 2, 3, 6]), &K4([1, 3, 4, 6]), [1, 3]), &K4([1, 4, 5, 6]), [1, 4]),
        terms: 273_123,
        degree: 20,
        degrees: &[(8, &[12, 15, 16, 23, 26, 34, 36, 45, 46, 56])],
        value: "54602691097460811563143990704714724792149806126774455845998445741290580446109136693772525914726363889664",
    },
    desargues_plus_one: Case {
        tree: Cres(&WHEEL, &K4([2, 3, 5, 6]), [3, 5]),
        terms: 658_175,
        degree: 20,
        degrees: &[(8, &[12, 14, 15, 23, 26, 34, 36, 45, 56]), (12, &[25])],
        value: "35998384673447468178328300510466231639817958599196155949393046317340512165889615833661440",
    },
    k33_d1: Case {
        tree: D1,
        terms: 46,
        degree: 3,
        degrees: &[(1, &[13, 14, 15, 16, 35, 45, 56]), (2, &[34, 36, 46])],
        value: "-20652761507220",
    },
    k33_d2: Case {
        tree: D2,
        terms: 2_269,
        degree: 7,
        degrees: &[(2, &[12, 14, 15, 16, 23, 25, 45, 56]), (4, &[13, 34, 36, 46])],
        value: "25414242392789903477950218700704",
    },
    k33_d3: Case {
        tree: D3,
        terms: 50_765,
        degree: 12,
        degrees: &[(4, &[12, 15, 23, 25, 34, 36, 45, 56]), (8, &[14, 16, 46])],
        value: "-2715351422169872691085586686181110589352554352649691501568",
    },
    k33_plus_one: Case {
        tree: Cres(&D3, &K4([1, 4, 5, 6]), [4, 6]),
        terms: 1_018_050,
        degree: 18,
        degrees: &[(8, &[12, 14, 15, 16, 23, 25, 34, 36, 45, 56])],
        value: "2235892443605926130952557244051865230766116179859088307404876685407576712544256",
    },
    banana_k4_16: Case {
        tree: Cres(&BANANA, &K4([1, 5, 6, 7]), [1, 6]),
        terms: 1_053_933,
        degree: 20,
        degrees: &[(8, &[12, 13, 15, 17, 23, 24, 34, 45, 46, 56, 57, 67])],
        value: "4887279298203581087378463878517960298485104107480312320616911193376853976719672670579154838975000000",
    },
    banana_k4_56: Case {
        tree: Cres(&BANANA, &K4([4, 5, 6, 7]), [5, 6]),
        terms: 2_579_050,
        degree: 20,
        degrees: &[(8, &[12, 13, 15, 16, 23, 24, 34, 45, 46, 47, 57, 67])],
        value: "2366784185599990188007154171091827300657073573871368272622247804892344207812488774400000000",
    },
    banana_k4_45_8v: Case {
        tree: Cres(&BANANA, &K4([4, 5, 7, 8]), [4, 5]),
        terms: 3_413_204,
        degree: 20,
        degrees: &[(8, &[12, 13, 15, 16, 23, 24, 34, 46, 47, 48, 56, 57, 58, 78])],
        value: "2964071613920692117740707211054632314869280089016544767490155183282492650313959760817680410552072000000000",
    },
    banana_k4_56_8v: Case {
        tree: Cres(&BANANA, &K4([5, 6, 7, 8]), [5, 6]),
        terms: 9_223_437,
        degree: 20,
        degrees: &[(8, &[12, 13, 15, 16, 23, 24, 34, 45, 46, 57, 58, 67, 68, 78])],
        value: "2636316430157917297539307824782826663235668245464766857775360971825772230935301905558209072295600000000",
    },
    k33_plus_one_k4_only: Case {
        tree: Cres(&Cres(&K4([1, 2, 3, 4]), &K4([1, 2, 4, 5]), [2, 4]), &Cres(&K4([1, 2, 3, 6]), &K4([1, 2, 5, 6]), [2, 6]), [1, 3]),
        terms: 1_018_050,
        degree: 18,
        degrees: &[(8, &[12, 14, 15, 16, 23, 25, 34, 36, 45, 56])],
        value: "2235892443605926130952557244051865230766116179859088307404876685407576712544256",
    },
}
