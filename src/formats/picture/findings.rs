//! What a fit has found, or a stress, as marks on a placement.

use super::labels::Remark;
use super::scene::{Ink, Scene, Shape};
use crate::graph::{Edge, Graph, Vertex};

/// With more edges than this, only the suspects have their residuals written.
const MAX_WRITTEN: usize = 40;
/// A residual of this many times the root mean square is large.
const LARGE: f64 = 2.0;

#[derive(Default)]
pub struct Findings {
    pub rms: f64,
    /// Or the weights of a stress.
    pub residuals: Vec<(Edge, f64)>,
    pub suspects: Graph,
    pub anchors: Vec<Vertex>,
    pub loose: Vec<Vertex>,
}

impl Findings {
    /// The key to the marks of a stress.
    pub const SIGNS: &str = "dashed: positive; bold: negative";

    /// The edges of a stress in tension and in compression, which are drawn like cables and struts.
    pub(super) fn signs(&self) -> Vec<(Graph, Ink)> {
        let of_sign =
            |sign: f64| Graph::from_edges(self.residuals.iter().filter(|it| it.1 * sign > 0.0).map(|it| it.0));
        vec![(of_sign(1.0), Ink::Eliminated), (of_sign(-1.0), Ink::Marked)]
    }

    fn large(&self) -> Graph {
        let large = self.residuals.iter().filter(|(_, residual)| residual.abs() > LARGE * self.rms && self.rms > 0.0);
        Graph::from_edges(large.map(|it| it.0)).difference(&self.suspects)
    }

    pub(super) fn inks(&self) -> Vec<(Graph, Ink)> {
        vec![(self.suspects.clone(), Ink::Eliminated), (self.large(), Ink::Marked)]
    }

    /// The key to the marks that are used.
    pub fn legend(&self) -> String {
        let parts = [
            (!self.anchors.is_empty(), "; squares: anchors"),
            (!self.loose.is_empty(), "; rings: loose"),
            (!self.large().edges().is_empty(), "; bold: over twice the rms"),
            (!self.suspects.edges().is_empty(), "; dashed: suspects"),
        ];
        parts.iter().filter(|part| part.0).fold(format!("rms {}", short(self.rms)), |text, part| text + part.1)
    }

    /// Adds the marks to the `scene` of `graph`, and gives the residuals that are to be written.
    pub(super) fn mark(&self, graph: &Graph, scene: &mut Scene) -> Vec<Remark> {
        let node = |vertex: &Vertex| graph.vertices().binary_search(vertex).ok();
        for (vertices, ink) in [(&self.anchors, Ink::Plain), (&self.loose, Ink::Eliminated)] {
            for at in vertices.iter().filter_map(node) {
                let (place, radius) = (scene.nodes[at].at, scene.nodes[at].reach().x + 2.0);
                scene.add(place, Shape::Frame { radius, is_square: ink == Ink::Plain, ink }, "");
            }
        }
        let is_written =
            |(edge, _): &&(Edge, f64)| self.residuals.len() <= MAX_WRITTEN || self.suspects.contains(*edge);
        let written = |&(edge, residual): &(Edge, f64)| {
            let ends = [scene.nodes[node(&edge.ends().0)?].at, scene.nodes[node(&edge.ends().1)?].at];
            let sign = if residual < 0.0 { '−' } else { '+' };
            (residual != 0.0).then(|| Remark { ends, text: format!("{sign}{}", short(residual.abs())) })
        };
        self.residuals.iter().filter(is_written).filter_map(written).collect()
    }
}

/// A number that is not negative, to two digits.
fn short(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        1e-4..1e5 => format!("{value:.*}", (1.0 - value.log10().floor()).max(0.0) as usize),
        _ => format!("{value:.1e}"),
    }
}
