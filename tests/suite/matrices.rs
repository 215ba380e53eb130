//! Determinants, ranks, null spaces, stresses, flexes, global rigidity and extensions.
//!
//! tests/oracles/rigidity.py compares the last four with PyRigi.

use crate::{fails_with, rounds};

fn holds(script: &str) {
    crate::holds(&format!(
        "var y, z
        fn drawn(rows, columns, pool, seed) {{
            let draw = random_points(rows * columns + 1, seed = seed)
            [[pool[draw[1 + i * columns + j][0] % len(pool)] for j in 0..columns] for i in 0..rows]
        }}
        fn times(a, b) {{ [[sum([p * q for [p, q] in zip(row, column)]) for column in transpose(b)] for row in a] }}
        fn laplace(a) {{
            if a == [] {{ return 1 }}
            sum([(-1)^j * a[0][j] * laplace([row[0..j] + row[j + 1..len(a)] for row in a[1..len(a)]]) for j in 0..len(a)])
        }}
        let pools = [[0, 0, 1, -1], [0, 1/2, -3, 10^30, 2/7], [0, 0, 1, x, x - 1/2], [0, 1, x, y, z / 3, x * y], [0, 1, sqrt(2), 1 - sqrt(2)]]
        {script}"
    ));
}

#[test]
fn determinants_are_those_of_laplace() {
    holds(&format!(
        "for seed in 1..={} {{ for pool in pools {{
            let a = drawn(seed % 5, seed % 5, pool, seed)
            assert det(a) == laplace(a) and (rank(a) == len(a)) == (det(a) != 0)
        }} }}
        assert det([[1 / (i + j - 1) for i in 1..=8] for j in 1..=8]) == 1 / 365356847125734485878112256000000
        assert det([[(x + i)^j for j in 0..18] for i in 0..18]) == product([j - i for j in 0..18 for i in 0..j])
        assert [terms(det(cayley_matrix(n))) for n in 3..=7] == [6, 22, 130, 822, 6202]
        assert normalize(det(cayley_matrix(5))) == poly(K5(1, 2, 3, 4, 5))",
        rounds(40)
    ));
}

#[test]
fn a_null_space_is_whole() {
    holds(&format!(
        "for seed in 1..={} {{ for pool in pools {{
            let [rows, inner, columns] = [1 + seed % 4, 1 + seed % 3, 1 + seed % 5]
            let a = times(drawn(rows, inner, pool, seed), drawn(inner, columns, pool, -seed))
            let basis = nullspace(a)
            assert rank(a) <= inner and rank(a) == rank(transpose(a)) and rank(basis) == len(basis)
            assert len(basis) == columns - rank(a)
            assert basis == [] or times(a, transpose(basis)) == [[0] * len(basis)] * rows
        }} }}
        assert nullspace([[0, 2, 4, 0], [0, 0, 0, 1/3]]) == [[1, 0, 0, 0], [0, -2, 1, 0]]",
        rounds(30)
    ));
}

#[test]
fn stresses_and_flexes_see_special_positions() {
    holds(
        "let g = complete_bipartite(3, 3)
        let conic = {v: [v, v^2] for v in 1..=6}
        for [at, count] in [[conic, 1], [conic + {6: [6, 35]}, 0], [{v: [v, 0] for v in 1..=6}, 4]] {
            assert [len(stresses(g, at)), len(flexes(g, at))] == [count, count]
        }
        let banana = from_graph6('GQhV~w'); let at = random_points(banana, dim = 3)
        assert [len(stresses(banana, at)), len(flexes(banana, at, dim = 3))] == [1, 1]
        assert rank(rigidity_matrix(banana, at)) == rank(banana, dim = 3)
        # A circuit's stress is the gradient of its polynomial.
        let w = wheel(4); let at = random_points(w); let [stress] = stresses(w, at)
        let gradient = [subs(diff(circuit_poly(w), e), lengths_of(at, w)) for e in w]
        assert rank([gradient, values(stress)]) == 1
        assert flexes(complete(2), {1: [0, 0, 0], 2: [y, z, 1]}) == [] and stresses(graph{1}, {1: [0]}) == []",
    );
}

#[test]
fn global_rigidity_follows_its_theorems() {
    holds(
        "for g in circuits(7) + [complete(5) - 1--2, complete_bipartite(3, 5)] {
            assert is_globally_rigid(g) == (connectivity(g) >= 3)
            assert is_globally_rigid(cone(g), dim = 3) == is_globally_rigid(g)
        }
        # Connelly's K5,5 is 4-connected and redundantly rigid in space, and yet not globally rigid.
        assert not is_globally_rigid(complete_bipartite(5, 5), dim = 3) and is_globally_rigid(complete_bipartite(5, 6), dim = 3)
        assert is_globally_rigid(graph{1--2--3--4--1}, dim = 1) and not is_globally_rigid(graph{1--2--3}, dim = 1)",
    );
}

#[test]
fn extensions_keep_minimal_rigidity() {
    holds(
        "let found = [complete(3)]
        for n in 4..=7 { found = unique([canonical(h) for g in found for k in 0..=1 for h in extensions(g, k, dim = 3)]) }
        assert len(found) == 26 and all(found, g => g in map(minimally_rigid_graphs(7, dim = 3), canonical))
        assert len(extensions(complete(5), 2, dim = 3)) == 45 and extensions(complete(3), 10^18) == []
        assert extensions(graph{5--9}, 1, dim = 1) == [graph{5--10--9}]",
    );
}

#[test]
fn what_is_no_matrix_is_named() {
    for (script, words) in [
        ("det([[1, 2]])", "1 row and 2 columns"),
        ("rank([[1, 2], [3]])", "row 1 has 1"),
        ("nullspace([1, 2])", "expected a row"),
        ("det([['a']])", "expected a number"),
        ("det([[x, sqrt(2)], [1, 1]])", "roots or polynomials"),
        ("rank([[1]], dim = 3)", "no `dim`"),
        ("nullspace([[0] * 100000])", "entries"),
        ("stresses(complete(3), {1: [0, 0], 2: [1, 0]})", "no point for the vertex 3"),
        ("flexes(complete(2), {1: [0, 0], 2: [1, 0]}, dim = 3)", "has 2 coordinates, not 3"),
        ("stresses(wheel(9000), random_points(9001))", "entries"),
        ("extensions(complete(200), 3)", "extensions"),
    ] {
        fails_with(script, words);
    }
}
