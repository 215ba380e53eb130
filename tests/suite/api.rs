//! The typed interface, as another crate uses it.

use std::sync::{Arc, Mutex};

use crt::{
    BigInt, BigRational, Canceller, Cause, Constraints, Context, Edge, Engine, Graph, Lengths, Poly, Progress, Real,
    Source, Tree, Value, Var, Vertex,
};

fn edge(a: u32, b: u32) -> Edge {
    Edge::new(a, b).unwrap()
}

fn number(n: i64) -> BigRational {
    BigInt::from(n).into()
}

/// The 5-wheel's tree, whose polynomial has 273,123 terms by FLINT.
fn wheel(engine: &mut Engine) -> Tree {
    let [a, b, c] = [[1, 2, 3, 6], [1, 3, 4, 6], [1, 4, 5, 6]].map(|vertices| engine.k4(vertices).unwrap());
    let below = engine.cres(&a, &b, edge(1, 3)).unwrap();
    engine.cres(&below, &c, edge(1, 4)).unwrap()
}

/// Records the tasks, and may cancel the work at its first phase.
#[derive(Default)]
struct Watcher {
    tasks: Mutex<Vec<String>>,
    canceller: Mutex<Option<Canceller>>,
}

impl Progress for Watcher {
    fn task(&self, name: &str) {
        self.tasks.lock().unwrap().push(name.into());
    }

    fn phase(&self, _: &'static str, _: u64) {
        self.canceller.lock().unwrap().take().inspect(|canceller| canceller.cancel());
    }

    fn advance(&self, _: u64) {}

    fn notice(&self, _: &str) {}
}

#[test]
fn trees_are_built_planned_and_expanded() {
    let mut engine = Engine::new(Context::new(1));
    let tree = wheel(&mut engine);
    let (plan, polynomial) = (engine.plan(tree.graph()).unwrap(), engine.polynomial(&tree).unwrap());
    assert!(polynomial.len() == 273_123 && engine.polynomial(&plan).unwrap() == polynomial);
    let minor = engine.minor(&[0, 1, 3, 4, 6], &[0, 3, 4, 5, 6]).unwrap();
    let cubic = engine.polynomial(&minor).unwrap();
    assert!(cubic.len() == 46 && engine.leaf(&cubic).unwrap() == minor);
    let refusal = engine.plan(&Graph::from_edges([edge(1, 2)])).unwrap_err();
    assert!(refusal.cause() == Cause::Fault && refusal.render(false).contains("independent"));
}

#[test]
fn a_vertex_is_a_number_or_a_name() {
    let mut engine = Engine::new(Context::new(1));
    let vertices = [Vertex::from(0), "a".into(), "b".into(), "c".into()];
    let (k4, indices) = (engine.k4(vertices).unwrap(), [&["border".into()], &vertices[..]].concat());
    assert!(engine.minor_with_border(&indices, &indices, "border").unwrap() == k4);
    assert_eq!(engine.polynomial(&k4).unwrap().vars()[0], Var::distance("a", 0));
    assert_eq!(k4.graph().edges().last().map(|edge| edge.ends().1.name()), Some(Some("c")));
    assert_eq!(Edge::new("a", "a"), Err(crt::GraphError::Loop("a".into())));
}

#[test]
fn polynomials_are_eliminated_and_factored() {
    let (mut engine, [x, y]) = (Engine::new(Context::new(1)), ["x", "y"].map(Var::symbol));
    let poly = |terms: &[([u32; 2], i64)]| {
        Poly::from_terms(&[x.clone(), y.clone()], terms.iter().map(|(powers, c)| (powers.to_vec(), BigInt::from(*c))))
    };
    let (square, line) = (poly(&[([2, 0], 1), ([0, 0], -4)]), poly(&[([1, 0], 1), ([0, 1], -1)]));
    let resultant = engine.resultant(&square, &line, &x).unwrap();
    let factors = engine.factor(&resultant).unwrap();
    assert_eq!(
        factors.iter().map(|f| format!("{} {}", f.base, f.exponent)).collect::<Vec<_>>(),
        ["y - 2 1", "y + 2 1"]
    );
    assert!(engine.resultant(&square, &square, &x).unwrap().is_zero());
}

#[test]
fn a_framework_is_placed() {
    let mut engine = Engine::new(Context::new(1));
    let bars = [(1, 2, 9), (2, 3, 16), (3, 4, 9), (1, 4, 16), (1, 3, 25)];
    let lengths: Lengths = bars.into_iter().map(|(a, b, length)| (edge(a, b), number(length))).collect();
    let corners: Vec<_> =
        engine.placements(&lengths).unwrap().iter().map(|placement| placement[&4.into()].clone()).collect();
    assert_eq!(corners, [[number(0), number(4)], [number(96) / number(25), number(28) / number(25)]]);
    let candidates = engine.unknown_distance(&lengths, edge(2, 4)).unwrap();
    assert!(matches!(&candidates[..], [_, Real::Rational(diagonal)] if *diagonal == number(25)));
}

#[test]
fn any_predefined_function_is_called() {
    let mut engine = Engine::new(Context::new(1));
    engine.session().run(Source::new("input", "let reverse = 0"), &mut Vec::new()).unwrap();
    let list = engine.list([Value::Int(1), "a".into()]).unwrap();
    assert_eq!(engine.call("reverse", [list]).unwrap().to_string(), "[\"a\", 1]");
    let map = engine.map([(edge(1, 2).into(), Value::Int(9))]).unwrap();
    assert_eq!(engine.call("placements", [map]).unwrap().to_string(), "[{1: [0, 0], 2: [3, 0]}]");
    assert!(engine.call("revers", []).unwrap_err().render(false).contains("did you mean `reverse`"));
    assert!(engine.call("len", [Value::Int(7)]).unwrap_err().to_string().ends_with("found the number 7"));
}

#[test]
fn work_is_watched_cancelled_and_cached_on_disk() {
    let (folder, watcher) = (tempfile::tempdir().unwrap(), Arc::new(Watcher::default()));
    let start = || Engine::new(Context::new(1).with_progress(watcher.clone())).with_disk_cache(folder.path(), 1 << 30);
    let was_cached = || watcher.tasks.lock().unwrap().iter().any(|task| task.contains("273123 terms from the cache"));
    let mut engine = start();
    let tree = wheel(&mut engine);
    *watcher.canceller.lock().unwrap() = Some(engine.canceller());
    assert_eq!(engine.polynomial(&tree).unwrap_err().cause(), Cause::Interrupted);
    engine.canceller().reset();
    let polynomial = engine.polynomial(&tree).unwrap();
    assert!(!was_cached() && start().polynomial(&tree).unwrap() == polynomial && was_cached());
}

/// The steps that each phase has announced, and those that it has done.
#[derive(Default)]
struct Phases(Mutex<Vec<(&'static str, u64, u64)>>);

impl Progress for Phases {
    fn task(&self, _: &str) {}

    fn phase(&self, name: &'static str, steps: u64) {
        self.0.lock().unwrap().push((name, steps, 0));
    }

    fn advance(&self, steps: u64) {
        self.0.lock().unwrap().last_mut().unwrap().2 += steps;
    }

    fn notice(&self, _: &str) {}
}

#[test]
fn long_work_on_a_framework_tells_how_far_it_is() {
    let phases = Arc::new(Phases::default());
    let mut engine = Engine::new(Context::new(1).with_progress(phases.clone()));
    let script = "let [core, strip] = [from_int(4778440734593), graph([i--j for i in 1..=14 for j in [i + 1, i + 2]])]
        for g in [core, strip + 15--16] { placements(lengths_of(random_points(g), g)) }";
    engine.session().run(Source::new("input", script), &mut std::io::sink()).unwrap();
    for name in ["finding start solutions", "following paths", "searching for placements"] {
        let (_, steps, done) = *phases.0.lock().unwrap().iter().find(|phase| phase.0 == name).expect(name);
        assert!(steps / 2 < done && done <= steps, "{name}: {done} of {steps}");
    }
}

#[test]
fn placements_take_constraints() {
    let (mut engine, number) = (Engine::new(Context::new(1)), |n: i32| BigRational::from(BigInt::from(n)));
    let (lengths, mut constraints) =
        (Lengths::from([(edge(1, 3), number(25)), (edge(2, 3), number(16))]), Constraints::default());
    constraints
        .anchors
        .extend([(1, [0, 0]), (2, [0, 3])].map(|(v, point)| (v.into(), point.map(|c| Real::Rational(number(c))))));
    assert_eq!(engine.placements_with(&lengths, &constraints, Some(1)).unwrap().len(), 1);
    constraints.oriented = Some(vec![[2, 1, 3].map(Vertex::from)]);
    assert_eq!(engine.placements_with(&lengths, &constraints, None).unwrap()[0][&3.into()], [4, 3].map(number));
    assert_eq!(engine.distances(&lengths, edge(1, 2), &constraints).unwrap(), [number(3)]);
}
