//! The cases of Algorithm 1, and the lifting of a large factor, from a script to the terms.

use crate::{holds, prints};

#[test]
fn case_2_takes_the_least_of_several_members() {
    // A resultant is multiplicative, so each factor of the first leaf gives one member on the whole graph.
    holds(
        "let [cubic, quartic] = [poly(t) for t in generators_on(complete(5))][[0, -1]]
        let other = K4(1,2,5,6)
        let t = leaf(cubic * quartic) cres other on 1--2
        let [node] = probe(t)
        assert node.case == 2 and len([f for f in node.factors if f.in_ideal and f.support == graph(t)]) == 2
        assert degree(cubic) < degree(quartic)
        assert poly(t) == (cubic res other on 1--2 keep in_ideal)",
    );
}

#[test]
fn case_0_keeps_a_member_when_the_resultant_has_lost_an_edge() {
    // Adding a multiple of one operand to the other leaves their resultant alone, up to a power of a leading
    // coefficient. So the edge 6--7 is in the graph of the node and not in its resultant.
    holds(
        "let [a, b] = [poly(K4(1,2,3,5)), poly(K4(1,3,4,5))]
        let t = leaf(a * x[1,3] + b * x[6,7]) cres leaf(b) on 1--3
        assert 6--7 in graph(t) and probe(t)[0].case == 0
        assert poly(t) == circuit_poly(wheel(4))
        let above = t cres K4(1,4,5,6) on 1--4
        assert [node.case for node in probe(above)] == [0, 0] and terms(above) == 273123",
    );
}

#[test]
fn a_large_factor_is_lifted_away_from_a_larger_one() {
    // The resultant has degree 48. Its factor of degree 28 has the same support as that of degree 18, the member.
    let script = "let left = poly(K4(1,2,3,4) cres K4(1,2,4,5) on 2--4)
        let right = poly(K4(1,2,3,6) cres K4(1,2,5,6) on 2--6)
        let p = left res right on 1--3 keep in_ideal
        print(terms(p), subs(p, {i--j: i^5 + j^7 + i*j for [i, j] in support(p)}))";
    // From FLINT 3.6, by another tree.
    assert_eq!(
        prints(script),
        "1018050 2235892443605926130952557244051865230766116179859088307404876685407576712544256"
    );
}
