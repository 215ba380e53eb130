//! Which predefined names give way to a global that is defined further down.
//!
//! A function may use a global before its `let`. A name that a release adds must not take that use away from an older
//! script, so only the names of the first release come before such a global. This list therefore never changes.

const FIRST_RELEASE: &str = "K4 abs all any canonical cayley_matrix children circuit_degree circuit_poly circuit_trees \
    circuits coefficients coeffs complete complete_bipartite connectivity content critical_edges decimal \
    decompositions degree desargues_plus_one diff discriminant distance_poly double_banana draw edges eliminated \
    explain factors filter find_circuit fingerprint floor fold from_graph6 from_int gcd generator_classes generators \
    generators_on graph help in_ideal involves is_circuit is_dependent is_independent is_irreducible is_isomorphic \
    is_laman is_rigid is_valid_tree join json k33_plus_one keys kind laman_graphs leaf leaves len load map max max_by \
    min min_by minor monomials neighbours nodes non_edges normalize nothing placements plan poly print probe product \
    properly_intersect rank read_graphs read_lengths real_roots redundant_edges relabel resultant reverse \
    rigid_components save sort sort_by square_free str subs subsets sum support supported_on terms time to_graph6 \
    to_int two_splits two_sum unique unknown_distance values variables verify vertices wheel x zip";

/// Whether a global called `name` comes before the library in a function above its `let`.
pub fn gives_way(name: &str) -> bool {
    !FIRST_RELEASE.split(' ').any(|first| first == name)
}
