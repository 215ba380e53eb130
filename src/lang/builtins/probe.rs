//! Looking into a tree's computation, and checking its result.

use super::dimension::{Dim, Dimensioned};
use crate::cayley::{self, Verdict};
use crate::expand::streamed::Streamed;
use crate::lang::Value;
use crate::lang::error::Result;
use crate::lang::eval::Machine;
use crate::lang::value::convert::{IntoValue, map_of, record};
use crate::resultant::Lazy;
use crate::tree::{FactorSummary, NodeReport, Tree};

builtins! { "trees";
    /// The factors at each inner node, children first, without expanding the root. A node is a map with `tree`,
    /// `degree`, `factors`, `case` (1, 2 or 3 as in Algorithm 1, or else 0) and `reason`. A factor is a map with
    /// `degree`, `degrees` (by edge), `support`, `multiplicity`, `in_ideal` and `kept`.
    /// : tree -> [{string: any}]
    /// > let t = K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3
    /// > [[f.degree, f.multiplicity, f.in_ideal] for f in probe(t)[0].factors]
    /// [[8, 1, true]]
    /// >>> t = crt.cres(crt.K4(1, 2, 3, 5), crt.K4(1, 3, 4, 5), (1, 3))
    /// >>> [(factor["degree"], factor["in_ideal"]) for factor in crt.probe(t)[0]["factors"]]
    /// [(8, True)]
    fn probe(m, t: Tree) { m.tree_probe(&t)?.iter().map(|report| node(report, m)).collect::<Result<Vec<_>>>()? }

    /// Prints what `probe` finds as a table, with the factor chosen at each node and the reason.
    /// : tree -> nothing
    /// > explain(K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3)
    /// K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3
    ///   kept  degree  power  in ideal  support
    ///      *       8      1  yes       all 8 edges
    ///   degree 8 in all, case 1: the only factor in the ideal with the node's whole support
    /// >>> crt.explain(crt.plan(crt.wheel(4)))
    /// K4(1, 3, 4, 5) cres K4(1, 2, 3, 5) on 1--3
    /// ...
    fn explain(m, t: Tree) {
        let tables: Vec<String> = m.tree_probe(&t)?.iter().map(NodeReport::to_string).collect();
        match tables.is_empty() {
            true => m.write(format_args!("{} is a leaf, so there is nothing to choose\n", t.name()))?,
            false => m.write(tables.join("\n"))?,
        }
        Value::Nothing
    }

    /// Whether `p` is a circuit polynomial, judged from its terms alone. Prints each test and how certain it is.
    /// Without `dim`, a polynomial that vanishes in space or beyond is judged in the highest such dimension.
    /// : polynomial, int -> bool
    /// > verify(K4(1, 2, 3, 4))
    /// support is a circuit: yes, proved by the pebble game (6 edges on 4 vertices)
    /// in the ideal:         yes, to an error under 2^-100 (zero at random planar point sets)
    /// irreducible:          yes, proved by factoring over Q
    /// true
    /// >>> crt.verify(crt.K4(1, 2, 3, 4))
    /// support is a circuit: yes, proved by the pebble game (6 edges on 4 vertices)
    /// in the ideal:         yes, to an error under 2^-100 (zero at random planar point sets)
    /// irreducible:          yes, proved by factoring over Q
    /// True
    fn verify(m, p: Dimensioned<Lazy>, dim: Dim) {
        let (dimension, p) = (p.or_highest(dim, m)?, p.value);
        let verdict = match Streamed::of(&p) {
            Some(streamed) => crate::expand::verdict(streamed, dimension, m.ctx)?,
            None => Verdict::of(&p.expand(m.ctx)?, dimension, m.ctx)?,
        };
        m.write(&verdict)?;
        verdict.is_circuit_polynomial()
    }
}

fn node(report: &NodeReport, m: &mut Machine) -> Result<Value> {
    let factors =
        report.factors.iter().enumerate().map(|(index, summary)| factor(summary, report.kept.contains(&index), m));
    let fields = [
        ("tree", report.node.clone().into()),
        ("degree", report.degree().into()),
        ("factors", factors.collect::<Result<Vec<_>>>()?.into_value()?),
        ("case", report.case_number().unwrap_or(0).into()),
        ("reason", report.reason().into()),
    ];
    record(fields, m)
}

fn factor(summary: &FactorSummary, kept: bool, m: &mut Machine) -> Result<Value> {
    let key = |var| cayley::edge(var).map_or_else(|| var.clone().into(), Value::from);
    let fields = [
        ("degree", summary.degree.into()),
        ("degrees", map_of(summary.degrees.iter().map(|(var, degree)| (key(var), (*degree).into())), m)?),
        ("support", summary.support().into()),
        ("multiplicity", summary.multiplicity.into()),
        ("in_ideal", summary.in_ideal.into()),
        ("kept", kept.into()),
    ];
    record(fields, m)
}
