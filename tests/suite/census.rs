//! The generators of the Cayley-Menger ideal and their census, and the parts of trees.

use crate::{fails_with, holds};

/// The classes are those of the paper. Its totals, 109,619 and 106,637, differ from these.
#[test]
fn the_census_has_its_known_counts() {
    holds(
        "let classes = generator_classes()
        assert [len(vertices(c.graph)) for c in classes] == [4, 5, 6, 6, 6, 7, 7, 7, 8, 8, 8, 9, 9, 10]
        assert [len(c.generators) for c in classes] == [1, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
        assert sum([c.minors for c in classes]) == 106953
        assert sum([c.supports for c in classes]) == 90783
        for c in classes {
            for t in c.generators { assert support(t) == c.graph and in_ideal(t) and t in generators_on(c.graph) }
        }",
    );
}

#[test]
fn the_census_agrees_with_expanding_every_minor() {
    holds(
        "for n in [6, 7] {
            let sets = subsets(0..=n, 5)
            let minors = unique(fold(sets, [], (l, rows) => l + [minor(rows, cols) for cols in sets]))
            let listed = generators(n)
            assert len(listed) == len(minors) and len(unique(listed + minors)) == len(minors)
            let classes = generator_classes(n)
            assert sum([c.minors for c in classes]) == len(minors)
            for c in classes {
                let size = g => [len(vertices(g)), len(edges(g))]
                let members = [t for t in minors if size(t) == size(c.graph)]
                assert [c.minors, c.supports] == [len(members), len(unique(map(members, graph)))]
                let g = graph(members[len(members) // 2])
                assert generators_on(g) == [t for t in listed if graph(t) == g]
            }
        }",
    );
}

#[test]
fn generators_take_any_labels_and_graphs() {
    holds(
        "assert generators(3) == [] and generators([]) == [] and generator_classes(3) == []
        assert str(generators([40, 7, 4294967295, 9])) == '[K4(7, 9, 40, 4294967295)]'
        let t = minor([90, 3, 0, 17, 5], [8, 17, 2, 61, 44])
        assert generators_on(t) == [t]
        assert generators_on(K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3) == []
        assert generators_on(graph([i--(i + 1) for i in 1..20])) == []
        assert generators_on(graph([i--(i + 1) for i in 1..1000])) == []
        assert cayley_matrix([9, 4]) == [[0, 1, 1], [1, 0, x[4,9]], [1, x[4,9], 0]]",
    );
}

#[test]
fn a_tree_gives_its_parts() {
    holds(
        "let a = minor([0,1,3,4,6], [0,3,4,5,6])
        let b = a cres K4(1,2,3,5) on 3--5
        let c = b cres K4(1,3,4,6) on 1--3
        let t = c cres K4(1,4,5,6) on 4--6
        assert children(t) == [c, K4(1,4,5,6)] and children(a) == [] and eliminated(t) == 4--6
        assert leaves(t) == [a, K4(1,2,3,5), K4(1,3,4,6), K4(1,4,5,6)] and leaves(a) == [a]
        assert nodes(c) == [a, K4(1,2,3,5), b, K4(1,3,4,6), c]
        assert leaves(b cres a on 1--3) == [a, K4(1,2,3,5), a]
        assert is_valid_tree(t, graph{1--2--3--4--1, 2--5--4, 3--6--1, 5--6, 1--5})
        assert not is_valid_tree(c, graph(c)) and not is_valid_tree(t, K4(1,2,3,4))",
    );
}

#[test]
fn bad_calls_are_refused_with_the_cause() {
    for (script, cause) in [
        ("generators(13)", "limit of 12 vertices"),
        ("generators(10^15)", "limit of 12 vertices"),
        ("generators(-1)", "a number of points"),
        ("generators([1, 2, 3, 2])", "vertex 2 is repeated"),
        ("generators([-1, 1, 2, 3])", "expected a vertex"),
        ("cayley_matrix(10^9)", "limit of 1000 points"),
        ("eliminated(K4(1, 2, 3, 4))", "is a leaf"),
    ] {
        fails_with(script, cause);
    }
}

#[test]
fn a_tree_of_very_many_occurrences_lists_each_subtree_once() {
    holds(
        "let first = leaf(fold(5..60, K4(1,2,3,4), (p, i) => p * x[1,i]))
        let t = first
        for i in 5..60 { t = t cres (t keep in_ideal) on 1--i }
        assert leaves(t) == [first, first keep in_ideal]
        assert len(nodes(t)) == 111 and nodes(t) == unique(nodes(t)) and nodes(t)[-1] == t",
    );
}
