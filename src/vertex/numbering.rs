//! Dense numbers for a set of vertices.

use rustc_hash::FxHashMap;

use super::Vertex;

/// Some vertices, counted in ascending order. Whatever is computed on the counts depends on the labels' order alone.
#[derive(Clone, Debug, Default)]
pub struct Numbering {
    vertices: Vec<Vertex>,
    indices: FxHashMap<Vertex, u32>,
}

impl Numbering {
    /// Repeats count once. They are dropped before the sort, since labels are slower to compare than to hash.
    pub fn of(vertices: impl IntoIterator<Item = Vertex>) -> Self {
        let mut indices = FxHashMap::default();
        let mut vertices = Vec::from_iter(vertices.into_iter().filter(|&vertex| indices.insert(vertex, 0).is_none()));
        vertices.sort_unstable();
        indices.extend(vertices.iter().copied().zip(0..));
        Self { vertices, indices }
    }

    /// The vertices in ascending order.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The position of `vertex` among them, from 0.
    #[inline]
    pub fn index(&self, vertex: Vertex) -> Option<usize> {
        self.indices.get(&vertex).map(|&index| index as usize)
    }

    /// The vertex 1, 2, 3, … that stands for one of them. Any other stays as it is.
    pub fn number(&self, vertex: Vertex) -> Vertex {
        self.index(vertex).map_or(vertex, Vertex::at)
    }

    /// The inverse of [`Numbering::number`].
    pub fn vertex(&self, number: Vertex) -> Vertex {
        let index = number.positive().map(|number| number as usize - 1);
        index.and_then(|index| self.vertices.get(index).copied()).unwrap_or(number)
    }
}
