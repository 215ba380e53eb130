//! `attempt`, `par_map` and `exit`, and the short cuts of the evaluator.

use crt::{Context, Session, Source, Value};

use crate::{fails_with, holds, prints, refused, rounds, run_text};

#[test]
fn a_failed_attempt_leaves_the_variables_whole() {
    holds(
        "let [list, map, text, n] = [[1], {1: [2]}, 'a' * 100, 0]
        fn change(last) { list += [2]; map[1][0] = 3; text += 'b'; n += 1; last() }
        fn deep() { deep() }
        for fault in [() => 1 / 0, () => { list[0] += 'a' }, () => { map[7] += 1 }, deep, () => { while true { n += 1 } }] {
            let found = attempt(() => change(fault), seconds = 0.5)
            assert not found.ok and found.value == nothing and kind(found.error) == 'string'
            assert [list, map, text, n] == [[1], {1: [2]}, 'a' * 100, 0]
        }
        assert attempt(() => change(() => 5)) == {'ok': true, 'value': 5, 'error': nothing}
        assert [list, map, len(text), n] == [[1, 2], {1: [3]}, 101, 1]
        assert attempt(() => len(1)).error == 'expected a list, a map, a string or a graph, found the number 1'",
    );
}

#[test]
fn a_time_limit_stops_the_engine_and_spoils_nothing() {
    holds(
        "let t = plan(desargues_plus_one)
        for k in 1..=8 { attempt(() => poly(t), seconds = k^2 / 1000) }
        assert terms(t) == 658175 and verify(t)
        for endless in [() => circuits(11), () => circuit_degree(cone(wheel(8)), dim = 3), () => par_map(1..9, _ => { while true { } })] {
            assert not attempt(endless, seconds = 0.05).ok
        }
        # An inner attempt catches its own limit, and not that of the outer one.
        fn spin(seconds) { attempt(() => { while true { } }, seconds = seconds).error }
        assert attempt(() => spin(0.01), seconds = 900).value == 'timed out after 0.01 s'
        assert attempt(() => { while true { spin(900) } }, seconds = 0.02).error == 'timed out after 0.02 s'
        fn nest(n) { if n == 0 { 0 } else { attempt(() => nest(n - 1), seconds = 900).value + 1 } }
        assert nest(2000) == 2000 and attempt(() => 1, seconds = 1e300).ok",
    );
    fails_with("attempt(() => 1, seconds = 0)", "a time above 0");
    fails_with("attempt(n => 1)", "a function of no arguments");
}

#[test]
fn par_map_gives_what_map_gives_on_any_threads() {
    let script = |function: &str| {
        format!(
            "let offset = 3; fn keeps(p) {{ true }}
            fn work(n) {{ for _ in 0..(n % 7) * 3000 {{ }}; print('item', n); time(() => 0); {function}(1..n % 4, k => k + offset) }}
            print({function}(0..300, work), {function}([], work), sum({function}(0..100000, n => n)))
            print({function}([1, 2], _ => [keeps, abs, K4(1, 2, 3, 4) keep keeps]) == [[keeps, abs, K4(1, 2, 3, 4) keep keeps]] * 2)
            {function}(0..300, n => {{ print(n); if n > 200 {{ while true {{ }} }}; 1 / ((n - 100) * (n - 102)) }})"
        )
    };
    let serial = run_text(&script("map"), &[]);
    assert!(serial.out.contains("true\n") && serial.out.ends_with("99\n100\n"));
    for threads in ["1", "2", "7"] {
        let parallel = run_text(&script("par_map"), &["--threads", threads]);
        assert_eq!((&parallel.out, parallel.err.matches("time:").count()), (&serial.out, 300));
        refused(&parallel, "division by zero");
        let assigning = run_text("let n = 0; par_map([1, 2], k => { n += k })", &["--threads", threads]);
        refused(&assigning, "cannot assign to the top-level variable `n`");
        let endless = run_text("fn f(n) { par_map([n, n], f) }; f(1)", &["--threads", threads]);
        refused(&endless, "this recursion");
    }
}

#[test]
fn workers_keep_to_the_memory_budget() {
    for work in ["let l = []; while true { l += ['a' * 100000] }", "while true { print('a' * 100000) }"] {
        let script = format!("par_map([1, 2], _ => {{ {work} }})");
        let mut command = crate::crt();
        command.args(["--threads", "2", "--max-memory", "200M", "-e", &script]).stdout(std::process::Stdio::null());
        refused(&crate::run(&mut command), "budget");
    }
}

#[test]
fn exit_ends_the_program_with_its_status() {
    for (ending, status) in [("exit", 0), ("quit()", 0), ("attempt(() => exit(4))", 4), ("par_map([5, 6], exit)", 5)] {
        let run = run_text(&format!("print(1)\n{ending}\nprint(2)"), &[]);
        assert_eq!((run.status, &*run.out, &*run.err), (Some(status), "1\n", ""));
    }
    fails_with("exit(256)", "a status from 0 to 255");
}

#[test]
fn a_new_name_does_not_capture_a_later_global() {
    holds(
        "fn bump() { count += 1; [items, fit, sum([1])] }
        fn early() { round(1/3) }
        assert early() == 0
        let [count, items, fit, sum, round] = [0, 2, 3, 4, 5]
        assert bump() == [2, 3, 1] and count == 1",
    );
}

#[test]
fn changes_in_place_are_seen_by_no_other_holder() {
    holds(
        "let s = 'é' * 64; let copies = []
        for i in 0..5 { s += str(i); copies += [s]; s = s + '-'; assert len(s) == 66 + 2 * i }
        assert map(copies, len) == [65, 67, 69, 71, 73] and copies[4] + '-' == s and {s: 1}[s] == 1 and s[64] == '0'
        fn local() { let t = s; t += 'x'; let f = () => t; t += t; t += { t += 'lost'; 'y' }; [f(), t] }
        assert local() == [s + 'x', s + 'x' + s + 'xy']
        assert attempt(() => { s += 1 }).error == '`+` does not apply to a string and a number'
        let l = [1]; let old = l; l += [l]; l = l + [len(l)]
        assert [old, l] == [[1], [1, [1], 2]]
        let m = {1: 1}; let before = m; m[2] = m; m += {3: 0}; m[1] += 1
        assert [before, m] == [{1: 1}, {1: 2, 2: {1: 1}, 3: 0}]
        let n = 1; fn sly() { n = 100; 1 }; n += sly()
        assert n == 2",
    );
    let mut session = Session::new(Context::new(0));
    let script = "let s = 'a' * 99; s += 'b'; s += 'c'; {s: 1, 2: 3}";
    let Value::Map(map) = session.run(Source::new("test", script), &mut Vec::new()).unwrap() else { panic!("no map") };
    let (_, text) = session.variables().find(|(name, _)| *name == "s").unwrap();
    let entries: &indexmap::IndexMap<Value, Value> = &map;
    assert!(matches!(text, Value::String(_)) && entries[text] == Value::Int(1) && map.len() == 2);
}

#[test]
fn words_compute_as_large_numbers_do() {
    // A call hides its value from the short cuts, and a fraction takes the general path.
    let mut rng = fastrand::Rng::with_seed(1);
    let words = ["0", "1", "-1", "2", "-7", "63", "3037000500", "9223372036854775807", "(-9223372036854775807 - 1)"];
    let mut script = format!("let w = [{}]\nfn slow(n) {{ n + 1/2 - 1/2 }}\n", words.join(", "));
    for _ in 0..rounds(1500) {
        let [a, b, c] = [(); 3].map(|()| rng.usize(..words.len()));
        let [first, second] = [(); 2].map(|()| ["+", "-", "*", "//", "%"][rng.usize(..5)]);
        let test = ["<", "<=", "==", "!=", ">", ">="][rng.usize(..6)];
        script += &format!(
            "assert attempt(() => {{ let n = w[{a}]; n += -w[{b}] {first} w[{c}]; [n {second} n, if n {test} w[{c}] {{ 1 }}] }})
                == attempt(() => {{
                    let n = slow(w[{a}]) + (0 - slow(w[{b}])) {first} slow(w[{c}]) * 1
                    [slow(n) {second} n, if n + 1/2 {test} w[{c}] + 1/2 {{ 1 }}]
                }})\n"
        )
        .replace("\n                ==", " ==")
        .replace(" * 1\n", "\n");
    }
    holds(&script);
    assert_eq!(prints("print([i for i in 2^63 - 2..=2^63 - 1])"), "[9223372036854775806, 9223372036854775807]");
}
