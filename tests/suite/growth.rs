//! Values that are built up a little at a time. They grow in place, which no other holder of them may see.

use crate::{holds, rounds, run_text};

#[test]
fn long_strings_are_read_by_character_while_they_grow() {
    holds(
        "let letters = ['a', 'é', '€', '𝑥', 'bc', '']
        let [s, listed] = ['', []]
        for i in 0..600 {
            let more = if i < 100 { 'z' } else { letters[i^2 % 6] * (i % 47) }
            s += more
            listed += [c for c in more]
            assert len(s) == len(listed) and s[-1] == listed[-1] and s[i // 2] == listed[i // 2]
        }
        assert [s[i] for i in 0..len(s)] == listed and s[90..140] == join(listed[90..140], '')
        for c in letters {
            assert count([true for i in 0..len(s) if s[i] == c]) == count(listed, it => it == c)
            assert count([true for i in 0..len(s) if s[i] != c]) == count(listed, it => it != c)
        }
        assert not attempt(() => s[len(s)]).ok and {s: 1}[join(listed, '')] == 1",
    );
}

#[test]
fn a_polynomial_that_is_added_to_is_the_plain_sum() {
    holds(
        "var y
        let [s, m, partial] = [0, {1: 0}, []]
        for i in 0..500 { s = s + 2^(i % 90) * x^i / 3; m[1] += y * x^i; partial += [s] }
        assert m[1] == y * (x^500 - 1) / (x - 1) and s == sum([2^(i % 90) * x^i for i in 0..500]) / 3
        assert map(partial, terms) == 1..=500 and map(partial, degree) == 0..500
        for i in reverse(1..500) { s -= 2^(i % 90) * x^i / 3; assert kind(s) == if i > 1 { 'polynomial' } else { 'number' } }
        let long = m[1] + 1
        assert s == 1/3 and {long: 1}[1 + m[1]] == 1 and 1 - long == -m[1] and long - m[1] == 1 and long + 0 == long
        assert factors(m[1] + y - y)[0] == [x + 1, 1] and variables(m[1] + x[1,2] - x[1,2]) == [x, y]",
    );
}

#[test]
fn a_graph_that_is_added_to_is_the_plain_union() {
    holds(
        "let pairs = [(i * i % 701 + 1)--(i % 97 + 800) for i in 0..3000]
        let [g, partial] = [graph{5000}, []]
        for [i, e] in enumerate(pairs) {
            assert (e in g) == (e in pairs[0..i]) and 5000 in g and 4999 not in g
            g += e
            if i % 500 == 0 { partial += [g] }
        }
        assert partial == [graph(pairs[0..=i]) + graph{5000} for i in 0..3000 if i % 500 == 0]
        assert g == sum(pairs) + graph{5000} and {g: 1}[graph{5000} + graph(pairs)] == 1 and g + graph{} == g
        for v in vertices(g) { assert neighbours(g, v) == sort([sum(e) - v for e in g if v in e]) }",
    );
}

/// A random statement on the lists `a`, `b` and `c`.
fn statement(rng: &mut fastrand::Rng, depth: u32, is_in_loop: bool) -> String {
    let [v, w] = [(); 2].map(|()| ["a", "b", "c"][rng.usize(..3)]);
    let [first, second] = [(); 2].map(|()| expression(rng, depth, is_in_loop));
    let condition = format!("len({first}) % 2 == 0");
    match rng.u8(..if depth == 0 { 6 } else { 11 }) {
        0 => format!("{v} = {first}"),
        1 => format!("{v} += {first}"),
        2 => format!("{v} = {v} + {first} + {second}"),
        3 => format!("{{ let at = 0; {v}[at] = {v}[at] + len({first}){} }}", [" + 1", ""][rng.usize(..2)]),
        4 => format!("print({first})"),
        5 if is_in_loop => format!("if {condition} {{ {} }}", ["break", "continue"][rng.usize(..2)]),
        5 => format!("assert len({first}) > 0 or len({second}) > 0, {w}"),
        6 => format!("if {condition} {{ {} }} else {{ {v} = {second} }}", block(rng, depth - 1, is_in_loop)),
        7 => format!("for _ in 0..2 {{ {} }}", block(rng, depth - 1, true)),
        8 => format!("{{ let n = 0; while n < 2 and len({v}) > 0 {{ n += 1; {} }} }}", block(rng, depth - 1, true)),
        9 => format!("if {condition} or {{ {v} = {second}; true }} {{ print({w}) }}"),
        _ => format!("{{ let held = {first}; let f = () => held; {v} = held + {second}; print(f()) }}"),
    }
}

fn block(rng: &mut fastrand::Rng, depth: u32, is_in_loop: bool) -> String {
    Vec::from_iter((0..rng.usize(1..4)).map(|_| statement(rng, depth, is_in_loop))).join("; ")
}

/// A random list that is not empty, and is not much longer than the variables.
fn expression(rng: &mut fastrand::Rng, depth: u32, is_in_loop: bool) -> String {
    let v = ["a", "b", "c"][rng.usize(..3)];
    if depth == 0 {
        return if rng.bool() { v.into() } else { format!("push({v}, {})", rng.u8(..)) };
    }
    let inner = expression(rng, depth - 1, is_in_loop);
    match rng.u8(..6) {
        0 => format!("cut({v} + {inner})"),
        1 => format!("push({inner}, len({v}))"),
        2 => format!("[k + len({v}) for k in cut({inner})]"),
        3 => format!("(if len({v}) % 3 == 0 {{ {inner} }} else {{ {v} }})"),
        4 => format!("cut({{ {}; {inner} }})", statement(rng, depth - 1, is_in_loop)),
        _ => inner,
    }
}

#[test]
fn taking_a_value_at_its_last_use_changes_no_result() {
    let mut rng = fastrand::Rng::with_seed(1);
    let tools = "fn push(l, item) { cut(l) + [item] }; fn cut(l) { if len(l) > 5 { l[-4..0] } else { l } }";
    let start = "let [a, b, c] = [[1], [2, 3], [4, 5, 6]]";
    let programs = Vec::from_iter((0..rounds(300)).map(|_| block(&mut rng, 2, false) + "; print(a)"));
    let script = |each: &dyn Fn(&String) -> String| {
        let found = run_text(&format!("{tools}\n{}", Vec::from_iter(programs.iter().map(each)).join("\n")), &[]);
        assert_eq!(found.err, "");
        found.out
    };
    // A global that a function names is always copied.
    let copied = script(&|program| format!("{start}; fn hold() {{ [a, b, c] }}; {program}"));
    assert!(copied == script(&|program| format!("{start}; {program}")));
    assert!(copied == script(&|program| format!("{{ fn main() {{ {start}; {program} }}; main() }}")));
}

#[test]
fn the_usual_ways_to_collect_keep_their_start_whole() {
    holds(
        "let [start, text] = [[0], 'a' * 99]
        assert fold(1..=3, start, (l, i) => l + [i]) == 0..=3 and start == [0]
        assert fold(1..=2, {}, (m, i) => m + {i: m}) == {1: {}, 2: {1: {}}}
        let m = {'l': start, 's': text, 'g': graph{9}}
        let before = m
        m.l = m.l + [1] + m.l
        m['s'] = m['s'] + 'b' + m.s
        m.g = m.g + K4(1, 2, 3, 4) + K4(1, 2, 3, 5)
        assert m == {'l': [0, 1, 0], 's': text + 'b' + text, 'g': complete(5) - 4--5 + graph{9}}
        assert before == {'l': [0], 's': 'a' * 99, 'g': graph{9}}
        let [first, again] = [{1: text}, {1: text}]
        let copy = first
        for _ in 0..2 { first[1] += 'b'; again[1] += 'c' }
        assert [first[1], again[1], copy[1], text] == [text + 'bb', text + 'cc', 'a' * 99, 'a' * 99]
        let calls = 0
        fn next() { calls += 1; calls - 1 }
        let rows = [[1], [2]]
        rows[next()] = rows[next()] + [3]
        assert rows == [[2, 3], [2]] and calls == 2",
    );
}
