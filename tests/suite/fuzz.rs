//! Random programs, from the grammar and by mutation, must end in a value or a diagnostic.
//!
//! `CRT_FUZZ` multiplies the number of programs, and `CRT_FUZZ_SEED` picks other ones.

use std::io::sink;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use crt::internal::library::{Record, records};
use crt::{Context, Session, Source};
use fastrand::Rng;

/// The forms of the grammar. `E` stands for an expression, `S` for a statement, `N` for a name and `F` for a function.
const STATEMENTS: &str = "E|E|E|print(E)|let N = E|let [N, N] = E|N = E|N += E|N[E] = E|var N|fn N(N) { S; E }|S\nS|\
    for N in E { S }|while E { S; break }|if E { S } else { S }|assert E, E|for N in 0..3 { S; continue }|\
    fn N() { return E }|S # é";
const EXPRESSIONS: &str = "F(E)|F(E)|F(E)|F(E, E)|F(E, E)|F(E, E, E)|N(E)|(E + E)|(E - E)|(E * E)|(E / E)|(E // E)|\
    (E % E)|(E^E)|-E|(not E)|(E == E)|(E < E)|(E in E)|(E and E)|(E or E)|(E..E)|(E..=E)|(E--E)|(E cres E on E)|\
    (E res E on E)|(E keep E)|[E, E]|E[E]|x[E, E]|{E: E}|graph{E, E}|[E for N in E if E]|{E: E for N in E}|(N => E)|\
    { S; E }|(E).N|(if E { E } else { E })";
const ATOMS: &str = "N|N|F|0|1|2|-1|4|1/2|2.5e3|10^9|9223372036854775807|(-9223372036854775807 - 1)|4294967295|true|\
    \"\"|\"é\\n\"|'a+b'|[]|{}|[0]|[1, 2, 3, 4]|[[]]|x|x[1,2]|(x^2 - 2)|(x[1,2]*x - 1)|(1--2)|(1--3)|graph{}|graph{1}|\
    complete(4)|wheel(4)|K4(1,2,3,5)|K4(1,3,4,5)|(x res x on x)|real_roots(x^2 - 2)[0]|{1--2: 0}|{x: 1}|print()";
const SPLINTERS: &str = "(|)|[|]|{|}|,|:|;|\n|\r\n|.|..|=|=>|--|-|^|\"|'|\\|\\u{|#|é|\u{a0}|\u{feff}|\0|_|e|0|\
    99999999999999999999| on | cres | keep | else | in | for | if |graph{|fn |let |return | + x[1,2]^2 - 3*x[2,2]";
const PRELUDE: &str = "let a = 3; let b = [1, x]; let c = K4(1,2,3,4)\n";

fn pick<'a>(choices: &'a str, rng: &mut Rng) -> &'a str {
    rng.choice(choices.split('|').collect::<Vec<_>>()).unwrap()
}

/// The entries of the library that touch no file.
fn harmless() -> Vec<&'static Record> {
    let touches_files = |text: String| ["save", "load", "draw", "read_"].iter().any(|word| text.contains(word));
    records().filter(|record| !touches_files(record.example())).collect()
}

fn generate(forms: &str, depth: u32, library: &[&Record], rng: &mut Rng) -> String {
    let pieces = pick(forms, rng).chars().map(|c| match c {
        'E' if depth == 0 || rng.bool() => generate(ATOMS, 0, library, rng),
        'E' => generate(EXPRESSIONS, depth - 1, library, rng),
        'S' => generate(if depth == 0 { "E" } else { STATEMENTS }, depth.saturating_sub(1), library, rng),
        'N' => pick("a|b|c", rng).to_owned(),
        'F' => rng.choice(library).unwrap().name.to_owned(),
        _ => c.to_string(),
    });
    pieces.collect()
}

fn mutate(text: &str, rng: &mut Rng) -> String {
    let mut text: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=text.len());
        let end = text.len().min(start + rng.usize(..6));
        let new = match rng.u8(..4) {
            0 => String::new(),
            1 => String::from_iter(&text[start..end]).repeat(rng.usize(2..5)),
            2 => pick(ATOMS, rng).to_owned(),
            _ => pick(SPLINTERS, rng).to_owned(),
        };
        text.splice(start..end, new.chars());
    }
    String::from_iter(text)
}

/// How long an interrupted program may go on before it counts as a hang. It is far more than any needs on a busy machine.
const PATIENCE: Duration = Duration::from_secs(60);

/// Does `work` on a thread of its own, interrupts it after a moment, and gives its result.
///
/// It panics if the work does, or has not ended `patience` after the interruption. The thread is then left behind.
fn interrupted<T: Send + 'static>(
    ctx: Context,
    patience: Duration,
    work: impl FnOnce(Context) -> T + Send + 'static,
) -> T {
    let (cancel, (sender, result)) = (ctx.cancel_flag(), channel());
    std::thread::spawn(move || sender.send(work(ctx)));
    let outcome = result.recv_timeout(Duration::from_millis(100)).or_else(|_| {
        cancel.store(true, Ordering::Relaxed);
        result.recv_timeout(patience)
    });
    outcome.unwrap_or_else(|fault| panic!("{}", if fault == RecvTimeoutError::Timeout { "a hang" } else { "a panic" }))
}

/// Runs `text` for a moment in little memory, and says whether it succeeded.
fn succeeds(text: String, seed: u64) -> bool {
    // The test's output is shown only if it fails, and then ends with the program at fault.
    println!("seed {seed}: {text:?}");
    interrupted(Context::new(seed).with_budget(300_000_000), PATIENCE, move |ctx| {
        let outcome = Session::new(ctx).run_and_print(Source::new("input", &text), &mut sink());
        outcome.map(|value| value.in_one_line()).map_err(|diagnostic| diagnostic.render(false)).is_ok()
    })
}

/// Tries programs from `make`, of which some must succeed and some fail.
fn fuzz(make: fn(&[&Record], &mut Rng) -> String) {
    let seed = std::env::var("CRT_FUZZ_SEED").map_or(1, |text| text.parse().unwrap());
    let (count, mut rng, library) = (crate::rounds(400), Rng::with_seed(seed), harmless());
    let successes = (0..count).filter(|&seed| succeeds(make(&library, &mut rng), seed)).count() as u64;
    assert!(0 < successes && successes < count, "{successes} of {count}");
}

#[test]
#[should_panic(expected = "a hang")]
fn a_hang_fails_the_test() {
    interrupted(Context::new(0), Duration::ZERO, |_| {
        loop {
            std::thread::park();
        }
    });
}

#[test]
fn programs_from_the_grammar_never_panic() {
    fuzz(|library, rng| PRELUDE.to_owned() + &generate(STATEMENTS, rng.u32(1..4), library, rng));
}

#[test]
fn calls_with_odd_arguments_never_panic() {
    fuzz(|library, rng| {
        let record = rng.choice(library).unwrap();
        let arguments = vec!["E"; record.signature().split(',').count()].join(", ");
        format!("{PRELUDE}{}({})", record.name, generate(&arguments, 0, library, rng))
    });
}

#[test]
fn mutated_programs_never_panic() {
    fuzz(|library, rng| {
        let text =
            if rng.bool() { rng.choice(library).unwrap().example() } else { generate(STATEMENTS, 3, library, rng) };
        PRELUDE.to_owned() + &mutate(&text, rng)
    });
}
