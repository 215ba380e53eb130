//! New labels for the vertices in any value.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::points::is_point;
use crate::cayley;
use crate::graph::Vertex;
use crate::lang::Value;
use crate::lang::error::{Result, bail};
use crate::lang::eval::Machine;
use crate::lang::value::convert::{Entries, known_vertex};
use crate::lang::value::{Callee, Function, Map};
use crate::poly::Var;
use crate::tree::{Filter, Tree};

builtins! { "polynomials";
    /// Renames the vertices in an edge, a graph, a polynomial, a tree or a placement, or in a list or a map of them.
    /// Vertices that are not in the map keep their labels, and no two may end with the same one. Other numbers and
    /// strings stay as they are.
    /// : edge | [edge] | any, {vertex: vertex} -> any
    /// > relabel([1--2, x[1,3], K4(1, 2, 3, 4)], {1: 10})
    /// [2--10, x[3,10], K4(10, 2, 3, 4)]
    /// >>> crt.relabel(crt.complete(3), {1: "hub"})
    /// Graph([(2, 3), (2, 'hub'), (3, 'hub')])
    fn relabel(m, value: Value, map: Entries<Vertex, Vertex>) {
        image(m, &value, &map.0.into_iter().collect())?
    }
}

/// New labels for some vertices.
type Renaming = FxHashMap<Vertex, Vertex>;

/// Calls `visit` on the vertices that `value` may mention. Those in the functions of a script are not seen.
pub fn visit_vertices(value: &Value, visit: &mut dyn FnMut(Vertex)) {
    match value {
        &Value::Vertex(vertex) => visit(vertex),
        Value::Edge(edge) => <[Vertex; 2]>::from(edge.ends()).into_iter().for_each(visit),
        Value::Graph(graph) => graph.vertices().iter().copied().for_each(visit),
        Value::Poly(lazy) => {
            let vars = lazy.expanded().map_or_else(|| lazy.possible_vars(), |terms| terms.vars().to_vec());
            vars.iter().flat_map(Var::ends).for_each(visit);
        }
        Value::Tree(tree) => {
            for filter in tree.all_filters() {
                visit_vertices(&Function::of_filter(filter).clone().into(), visit);
            }
            tree.graph().vertices().iter().copied().for_each(visit);
        }
        Value::Function(Function(Callee::Made(made))) => made.given.iter().for_each(|it| visit_vertices(it, visit)),
        Value::List(list) => list.iter().for_each(|item| visit_vertices(item, visit)),
        Value::Map(map) => map.keys().chain(map.values()).for_each(|item| visit_vertices(item, visit)),
        _ => {}
    }
}

pub fn image(m: &mut Machine, value: &Value, renaming: &Renaming) -> Result<Value> {
    m.tick()?;
    let label = &|vertex| renaming.get(&vertex).copied().unwrap_or(vertex);
    Ok(match value {
        &Value::Vertex(vertex) => label(vertex).into(),
        Value::Edge(edge) => edge.relabel(label)?.into(),
        Value::Graph(graph) => {
            m.ctx.ensure_memory(4.0 * graph.bytes() as f64, || "a relabelled graph".into())?;
            graph.relabel(label)?.into()
        }
        Value::Poly(p) => {
            let p = p.expand(m.ctx)?;
            cayley::graph_of(p.vars()).relabel(label)?;
            p.rename(&|var: &Var| var.relabel(label), m.ctx)?.into()
        }
        Value::Tree(tree) => tree_image(m, tree, renaming)?.into(),
        Value::List(list) => m.list_of(list.iter(), |item, m| image(m, item, renaming))?.into(),
        Value::Map(map) => {
            let is_placement = map.values().all(is_point);
            let mut images = Map::default();
            for (count, (key, value)) in map.iter().enumerate() {
                let key = match known_vertex(key).filter(|_| is_placement) {
                    Some(vertex) => renaming.get(&vertex).map_or_else(|| key.clone(), |&new| new.into()),
                    None => image(m, key, renaming)?,
                };
                images.insert(key.clone(), image(m, value, renaming)?, m.ctx)?;
                if images.len() == count {
                    bail!("two keys of the map both become {}", key.quoted(m.ctx));
                }
            }
            images.into()
        }
        Value::Function(Function(Callee::Made(made))) => {
            let given = made.given.iter().map(|given| image(m, given, renaming)).collect::<Result<_>>()?;
            Function::made(made.maker, given, made.run)?.into()
        }
        other => other.clone(),
    })
}

/// A tree refuses a filter of the user's, which may mention the old labels.
fn tree_image(m: &mut Machine, tree: &Tree, renaming: &Renaming) -> Result<Tree> {
    let address = |filter: &Filter| Arc::as_ptr(&filter.payload).addr();
    let mut carried = FxHashMap::default();
    for filter in tree.all_filters() {
        let function = Function::of_filter(filter);
        if !function.is_scripted() && !matches!(function.0, Callee::Foreign(_)) {
            let function = image(m, &function.clone().into(), renaming)?;
            let function = m.convert(&function)?;
            carried.insert(address(filter), m.filter(function));
        }
    }
    let label = |vertex| renaming.get(&vertex).copied().unwrap_or(vertex);
    Ok(tree.relabel(&label, &|filter| carried.get(&address(filter)).cloned(), m.ctx)?)
}
