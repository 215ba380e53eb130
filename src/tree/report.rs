//! What happens at one node of a tree: its resultant's factors, which are kept, and why.

use std::fmt;

use super::choice::{Case, Reason};
use super::{FactorSummary, Tree};
use crate::graph::Edge;

/// The factors at a node, and the choice among them.
pub struct NodeReport {
    pub node: Tree,
    /// The edge that the parent eliminates.
    pub next: Option<Edge>,
    pub factors: Vec<FactorSummary>,
    /// The positions of the factors that are kept.
    pub kept: Vec<usize>,
    /// The case of Algorithm 1, unless the node's filters made the choice.
    pub case: Option<Case>,
}

impl NodeReport {
    /// The total degree of the resultant.
    pub fn degree(&self) -> u64 {
        self.factors.iter().map(|factor| factor.degree * u64::from(factor.multiplicity)).sum()
    }

    /// The number that the paper gives to the node's case, if it falls under one.
    pub fn case_number(&self) -> Option<u32> {
        match self.case? {
            Case::Unique => Some(1),
            Case::Several(_) => Some(2),
            Case::Product(_) => Some(3),
            Case::LostVariable(_) => None,
        }
    }

    /// Why the kept factors were chosen.
    pub fn reason(&self) -> String {
        let (situation, reason) = match self.case {
            None => return "chosen by the node's `keep`".into(),
            Some(Case::Unique) => return "the only factor in the ideal with the node's whole support".into(),
            Some(Case::Several(reason)) => ("several factors in the ideal have the node's whole support", reason),
            Some(Case::Product(reason)) => {
                ("no factor in the ideal has the node's whole support, so a product is kept", reason)
            }
            Some(Case::LostVariable(reason)) => {
                ("the resultant lacks an edge of the node, so a factor in the ideal is kept", reason)
            }
        };
        match (reason, self.next) {
            (Reason::OnlyCandidate, _) => format!("{situation}; there is no other"),
            (Reason::LeastDegreeInNext, Some(edge)) => {
                format!("{situation}; this has the least degree in {edge}, which is eliminated next")
            }
            (Reason::LeastDegreeInNext | Reason::LeastTotalDegree, _) => {
                format!("{situation}; this has the least total degree")
            }
            (Reason::FirstOfEquals, _) => format!("{situation}; this is the first of those with the least degrees"),
        }
    }
}

impl fmt::Display for NodeReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", self.node.name())?;
        writeln!(out, "  kept  degree  power  in ideal  support")?;
        for (index, factor) in self.factors.iter().enumerate() {
            let support = factor.support();
            let mut edges: Vec<String> = support.edges().iter().map(Edge::to_string).collect();
            if support.edges() == self.node.graph().edges() {
                edges = vec![format!("all {} edges", edges.len())];
            }
            let (mark, member) =
                (if self.kept.contains(&index) { "*" } else { "" }, if factor.in_ideal { "yes" } else { "no" });
            writeln!(
                out,
                "  {mark:>4}  {:>6}  {:>5}  {member:<8}  {}",
                factor.degree,
                factor.multiplicity,
                edges.join(" ")
            )?;
        }
        let case = self.case_number().map(|number| format!(", case {number}")).unwrap_or_default();
        writeln!(out, "  degree {} in all{case}: {}", self.degree(), self.reason())
    }
}
