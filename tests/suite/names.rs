//! The public names, which are a promise to scripts, and the page that describes them.

use std::collections::BTreeSet;
use std::fmt::Write;

use crt::internal::library::{Record, records};

/// Every predefined name, by topic, in the order of the reference. A name may be added, but never removed.
const PUBLIC: &[(&str, &str)] = &[
    (
        "Core",
        "print str json help time attempt par_map exit quit kind nothing len map filter fold sum product min max min_by max_by sort sort_by \
         reverse unique all any zip enumerate count keys values items subsets join split format number abs floor",
    ),
    (
        "Polynomials",
        "x poly terms degree variables support coeffs monomials coefficients exponents coefficient leading_term subs diff normalize gcd resultant \
         discriminant factors content square_free is_irreducible supported_on involves real_roots sqrt decimal round \
         relabel fingerprint",
    ),
    ("Matrices", "det nullspace transpose rigidity_matrix stresses flexes"),
    ("Cayley-Menger", "K4 K5 minor leaf generators generators_on generator_classes cayley_matrix in_ideal"),
    (
        "Graphs",
        "graph vertices edges non_edges neighbours complete complete_bipartite wheel cone desargues_plus_one k33_plus_one \
         double_banana rank is_independent is_dependent is_laman is_rigid is_globally_rigid is_circuit find_circuit rigid_components \
         redundant_edges critical_edges connectivity two_sum two_splits extensions properly_intersect is_isomorphic canonical \
         laman_graphs minimally_rigid_graphs circuits from_graph6 to_graph6 from_int to_int",
    ),
    (
        "Trees",
        "children leaves nodes dimension eliminated is_valid_tree decompositions circuit_trees plan circuit_poly probe explain \
         verify",
    ),
    (
        "Distances",
        "distance_poly unknown_distance placements distances realization_count fit circuit_degree lengths_of random_points",
    ),
    ("Files", "load save read_graphs read_lengths read_names read_points read_table read_text draw"),
];

const INTRODUCTION: &str = "\
# Functions

<!-- Made from the functions' records by `CRT_BLESS=1 cargo test --test suite names`. -->

`help(name)` prints the same entries. An argument with `?` may be left out, and one with `...` may be repeated. One with
`= …` may be left out, and is given only [by name](language.md#named-arguments). In an example,
the lines after `>` are the input, and the rest is what `crt -e` prints for it.

| topic | names |
|---|---|
";

fn record(name: &str) -> &'static Record {
    records().find(|record| record.name == name).unwrap_or_else(|| panic!("`{name}` is public, but is not defined"))
}

fn reference() -> Result<String, std::fmt::Error> {
    let mut page = INTRODUCTION.to_owned();
    for (topic, names) in PUBLIC {
        let links: Vec<_> = names.split(' ').map(|name| format!("[{name}](#{})", name.to_lowercase())).collect();
        writeln!(page, "| {topic} | {} |", links.join(", "))?;
    }
    for (topic, names) in PUBLIC {
        writeln!(page, "\n## {topic}")?;
        for record in names.split(' ').map(record) {
            writeln!(page, "\n### {}\n\n`{}`: {}\n\n```text", record.name, record.signature(), record.description())?;
            record.example().lines().try_for_each(|line| writeln!(page, "> {line}"))?;
            writeln!(page, "{}```", record.output())?;
        }
    }
    Ok(page)
}

#[test]
fn the_predefined_names_are_the_public_ones() {
    let with_topic = |&(topic, names): &(&str, &'static str)| {
        let topic = topic.to_lowercase();
        names.split(' ').map(move |name| (topic.clone(), name))
    };
    let public: BTreeSet<_> = PUBLIC.iter().flat_map(with_topic).collect();
    let defined: BTreeSet<_> = records().map(|record| (record.topic.to_lowercase(), record.name)).collect();
    assert_eq!(public.symmetric_difference(&defined).collect::<Vec<_>>(), [] as [&(String, &str); 0]);
}

#[test]
fn the_reference_is_current() {
    let (page, path) = (reference().unwrap(), concat!(env!("CARGO_MANIFEST_DIR"), "/docs/functions.md"));
    if std::env::var_os("CRT_BLESS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page, "docs/functions.md is stale: run with CRT_BLESS=1");
}

#[test]
fn a_record_has_a_type_for_each_parameter_and_the_result() {
    for record in records() {
        let (signature, types) = (record.signature(), record.types());
        let (taken, given) = types.split_once("->").unwrap_or(("", &types));
        let count = |list: &str| list.split(',').filter(|item| !item.trim().is_empty()).count();
        let parameters = signature.split(['(', ')']).nth(1).unwrap_or_default();
        assert_eq!((count(taken), count(given)), (count(parameters), 1), "{signature}: {types}");
    }
}
