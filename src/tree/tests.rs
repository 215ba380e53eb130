use super::step::FilterTest;
use super::*;
use crate::cache::Cache;
use crate::cayley::testing::side;
use crate::graph::Side;
use crate::poly::Var;
use crate::resultant::Lazy;

impl Tree {
    pub(crate) fn polynomial<E: From<TreeError>>(
        &self,
        cache: &Cache,
        passes: &mut FilterTest<E>,
        ctx: &Context,
    ) -> Result<Poly, E> {
        let root = Evaluator { cache, planner: Circuit::plan, ctx }.lazy(self, passes)?;
        Ok(root.expand(ctx).map_err(TreeError::from)?)
    }
}

type Test = fn(&Lazy, &Context) -> bool;

fn k4(vertices: [u32; 4]) -> Tree {
    Tree::simplex(&vertices.map(Vertex::from), &Context::new(0)).unwrap()
}

fn cres(left: &Tree, right: &Tree, a: u32, b: u32) -> Tree {
    left.cres(right, Edge::new(a, b).unwrap()).unwrap()
}

fn keep(tree: &Tree, label: &str, test: Test) -> Tree {
    tree.keep(Filter { label: label.into(), payload: Arc::new(test) }).unwrap()
}

fn poly(tree: &Tree) -> Result<Poly, TreeError> {
    let ctx = Context::new(0);
    tree.polynomial(&Cache::new(), &mut |filter, f| Ok(filter.payload.downcast_ref::<Test>().unwrap()(f, &ctx)), &ctx)
}

fn wheel() -> Tree {
    cres(&k4([1, 2, 3, 5]), &k4([1, 3, 4, 5]), 1, 3)
}

/// The leaf of a tree's polynomial times `x[a,b]`.
fn times(tree: &Tree, a: u32, b: u32) -> Tree {
    let ctx = Context::new(0);
    Tree::leaf(poly(tree).unwrap().mul(&Poly::var(Var::distance(a, b)), &ctx).unwrap(), Dimension::PLANE, &ctx).unwrap()
}

#[test]
fn the_wheel_has_its_polynomial_and_the_cache_keeps_it() {
    let (cache, ctx) = (Cache::new(), Context::new(0));
    let passes = &mut |_: &Filter, _: &Lazy| Ok::<_, TreeError>(true);
    let p = wheel().polynomial(&cache, passes, &ctx).unwrap();
    assert_eq!((p.len(), p.degree(), p.degrees()), (843, 8, &[4; 8][..]));
    assert_eq!(
        Evaluator { cache: &cache, planner: Circuit::plan, ctx: &ctx }.lazy(&wheel(), passes).unwrap().expanded(),
        Some(p)
    );
}

#[test]
fn a_node_that_is_no_circuit_can_keep_a_product() {
    let tree = cres(&times(&k4([1, 2, 3, 5]), 2, 4), &k4([1, 3, 4, 5]), 1, 3);
    assert_eq!(poly(&tree).unwrap(), poly(&times(&wheel(), 2, 4)).unwrap());
}

#[test]
fn filters_replace_the_choice_and_narrow() {
    let tree = cres(&times(&k4([1, 2, 3, 5]), 1, 2), &k4([1, 3, 4, 5]), 1, 3);
    assert_eq!(poly(&tree).unwrap(), poly(&wheel()).unwrap());
    let all = keep(&tree, "f => true", |_, _| true);
    assert_eq!(poly(&all).unwrap(), poly(&times(&wheel(), 1, 2)).unwrap());
    let linear = keep(&all, "linear", |f, ctx| f.degree(ctx) == Ok(1));
    assert_eq!(poly(&linear).unwrap().to_string(), "x[1,2]");
    let message = poly(&keep(&linear, "in_ideal", |f, ctx| cayley::in_ideal(f, Dimension::PLANE, ctx).unwrap()))
        .unwrap_err()
        .to_string();
    assert!(message.contains("keep (f => true) keep linear keep in_ideal"), "{message}");
    assert!(message.contains("degree 1 on graph{1--2}, multiplicity 2, not in the ideal\n  degree 8 on"), "{message}");

    let above = cres(&k4([1, 4, 5, 6]), &linear, 1, 4);
    assert_eq!((above.filters().len(), above.all_filters().count()), (0, 2));
    let lost = poly(&above);
    assert!(matches!(lost, Err(TreeError::LostEdge { side: Side::Right, .. })), "{lost:?}");
    let outside = poly(&cres(&linear, &k4([1, 2, 6, 7]), 1, 2));
    assert!(matches!(outside, Err(TreeError::NoMember { .. })), "{outside:?}");
}

#[test]
fn bad_leaves_and_a_zero_resultant_have_their_own_errors() {
    let (ctx, base) = (Context::new(0), k4([1, 2, 3, 4]));
    assert!(matches!(Tree::leaf(Poly::zero(), Dimension::PLANE, &ctx), Err(TreeError::ZeroLeaf)));
    assert!(matches!(
        Tree::leaf(Poly::var(Var::distance(1, 2)), Dimension::PLANE, &ctx),
        Err(TreeError::LeafOutsideIdeal(_))
    ));
    let same = base.cres(&k4([4, 3, 2, 1]), Edge::new(1, 2).unwrap());
    assert!(matches!(same, Err(TreeError::Graph(GraphError::EqualOperands))));
    let zero = cres(&base, &times(&base, 1, 5), 1, 2);
    let error = poly(&cres(&zero, &k4([1, 3, 6, 7]), 1, 3)).unwrap_err();
    assert!(matches!(&error, TreeError::ZeroResultant { node } if *node == zero));
    assert!(error.to_string().starts_with("the resultant at `K4(1, 2, 3, 4) cres (...) on 1--2` is zero"));
}

#[test]
fn relabelling_keeps_the_spelling() {
    let ctx = Context::new(0);
    let tree = cres(&Tree::minor(&side([0, 1, 3, 4, 6]), &side([0, 3, 4, 5, 6]), &ctx).unwrap(), &wheel(), 3, 4);
    assert_eq!(
        tree.relabel(&|v| (12 - v.positive().unwrap()).into(), &|_| None, &ctx).unwrap().to_string(),
        "minor([0, 11, 9, 8, 6], [0, 9, 8, 7, 6]) cres (K4(11, 10, 9, 7) cres K4(11, 9, 8, 7) on 9--11) on 8--9"
    );
    let image =
        times(&k4([1, 2, 3, 4]), 1, 5).relabel(&|v| (6 - v.positive().unwrap()).into(), &|_| None, &ctx).unwrap();
    assert_eq!(image, times(&k4([2, 3, 4, 5]), 1, 5));
    assert!(tree.relabel(&|v| v.min(5.into()), &|_| None, &ctx).is_err());
    let fixed = keep(&tree, "f", |_, _| true).relabel(&|v| v, &|_| None, &ctx);
    assert!(matches!(fixed, Err(TreeError::FixedFilter { .. })));
}

#[test]
fn shared_subtrees_are_walked_once_up_to_the_depth_limit() {
    let (mut tree, ctx) = (k4([1, 2, 3, 4]), Context::new(0));
    for round in 0..MAX_DEPTH as u32 / 2 {
        // Each round uses the tree twice, and trades its edge 1--v for 1--(v+1).
        let v = round + 4;
        let fresh = k4([1, 2, v, v + 1]);
        tree = cres(&cres(&tree, &fresh, 2, v), &cres(&fresh, &tree, 2, v), 1, v);
    }
    assert_eq!(tree.nodes().len(), 1 + 2 * MAX_DEPTH);
    let text = tree.to_string();
    assert!(text.starts_with("(subtree_1 => (subtree_2 => ") && text.len() < 100 * MAX_DEPTH);
    assert_eq!(tree.name(), "(...) cres (...) on 1--503");
    assert_eq!(tree.relabel(&|v| v, &|_| None, &ctx).unwrap(), tree);
    let deeper = tree.cres(&k4([1, 2, 3, 4]), Edge::new(1, 2).unwrap());
    assert!(matches!(deeper, Err(TreeError::Engine(EngineError::Limit { .. }))));
}
