//! Round trips, other systems' spellings, and files that are wrong.

use std::io::Write;

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Format, read, write};
use crate::base::Context;
use crate::base::testing::rounds;
use crate::poly::{Poly, Var};

const READABLE: [&str; 11] = ["crp", "json", "crt", "txt", "m2", "maple", "m", "gp", "sage", "sing", "sympy"];

fn encode(poly: &Poly, format: &str, ctx: &Context) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(poly, Format::named(format).unwrap(), &mut bytes, ctx).unwrap();
    bytes
}

fn decode(mut bytes: &[u8], format: &str, ctx: &Context) -> Result<Poly, String> {
    read(&mut bytes, Format::named(format).unwrap(), ctx).map_err(|fault| fault.to_string())
}

fn loaded(text: impl AsRef<[u8]>, format: &str) -> String {
    decode(text.as_ref(), format, &Context::new(0)).map_or_else(|fault| fault, |poly| poly.to_string())
}

/// A polynomial with awkward names, and at random: keys of several words, one degree, long or rational coefficients.
fn random(rng: &mut Rng, most_terms: usize) -> Poly {
    let symbols =
        ["x", "y2", "f", "R", "I", "ring", "lambda", "x_1_2", "θ", "QQ", "e", "Plus", "v1I", "quit"].map(Var::symbol);
    let all = (2..12).map(|j| Var::distance(1, j)).chain(symbols);
    let share = rng.f32();
    let vars: Vec<Var> = all.filter(|_| rng.f32() < share).collect();
    let (top, bits, is_homogeneous) = ([1, 9, 100_000][rng.usize(..3)], [0, 0, 1, 90][rng.usize(..4)], rng.bool());
    let terms = (0..rng.usize(..=most_terms)).map(|_| {
        let mut exponents: Vec<u32> = vars.iter().map(|_| rng.u32(..=top)).collect();
        if let ([others @ .., last], true) = (&mut exponents[..], is_homogeneous) {
            *last = top * vars.len() as u32 - others.iter().sum::<u32>();
        }
        (exponents, BigInt::from([rng.i64(-2..3), rng.i64(..), i64::MIN][rng.usize(..3)]) << bits)
    });
    Poly::from_terms(&vars, terms).scale(&BigRational::new(1.into(), [1, 1, 6, 35][rng.usize(..4)].into()))
}

fn wdx(text: &[u8]) -> Vec<u8> {
    let header = [b"WDX1".as_slice(), &[0; 28], &[0xe0, 0xff], &[0; 8]].concat();
    let mut encoder = flate2::write::ZlibEncoder::new(header, flate2::Compression::default());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

const FULL_FORM: &[u8] = b"Plus[Times[Rational[-2, 3], Power[Subscript[x, 1, 4], 2]], Subscript[x, 2, 3], 7]";

#[test]
fn every_readable_format_round_trips() {
    let (rng, ctx) = (&mut Rng::with_seed(1), &Context::new(0));
    for round in 0..60 {
        let poly = random(rng, if round % 50 == 0 { 1100 } else { [1, 40][round % 2] });
        for format in READABLE {
            assert_eq!(decode(&encode(&poly, format, ctx), format, ctx).as_ref(), Ok(&poly), "{format}");
        }
    }
}

#[test]
fn a_polynomial_of_several_blocks_round_trips() {
    let terms = (0..140_000).map(|n: u32| (vec![n / 400, n % 400], BigInt::from(n + 1) << (n / 139_000 * 64)));
    let (poly, ctx) = (Poly::from_terms(&[Var::symbol("a"), Var::symbol("b")], terms), &Context::new(0));
    assert_eq!(decode(&encode(&poly, "crp", ctx), "crp", ctx), Ok(poly));
}

#[test]
fn files_of_version_1_load() {
    let wanted = "x[1,2]^2*y/3 - 1180591620717411303424*x[2,3] + 5";
    assert_eq!(loaded(include_bytes!("../../../tests/fixtures/polynomial-1.crp"), "crp"), wanted);
    assert_eq!(loaded(include_bytes!("../../../tests/fixtures/polynomial-1.json"), "json"), wanted);
}

#[test]
fn other_systems_spellings_load() {
    let utf16: Vec<u8> = "\u{feff}x[1,2]^2\r\n − 10*x[1,3]*y\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (text, format) in [
        (
            b"-- made by hand\nR = QQ[x_(1,2),\n x_(1,3), y]\nf = x_(2,1)^2 -* a *- - 10*x_(1,3)*y; -- end".as_slice(),
            "m2",
        ),
        (b"(* a (* b *) *) Subscript[x, 1, 2]^2 - \n 10 y Subscript[x, 1, 3]", "m"),
        (b"restart;\nf := x[1,2]**2-1\\\n0*x[1,3]*y:", "maple"),
        (b"ring r = 0,(x_1_2,x_1_3,y),dp; // ring\npoly f = x_1_2^2\n-10*x_1_3*y;\nf;", "sing"),
        (b"\\\\ comment\n{f = (x_1_2 - y)*(x_1_2 + y) + y*(y - 1e1*x_1_3) /* c */;}", "gp"),
        (b"import sympy as sp\nx_1_2, x_1_3, y = sp.symbols('x_1_2 x_1_3 y')\np = x_1_2**2 - 2.5*x_1_3*y*4", "py"),
        (br#"{"terms": [[1, [0, 2, 0]], ["-10", [1, 0, 1]]], "variables": ["y", "x[1,2]", "x[3,1]"]}"#, "json"),
        (&utf16, "txt"),
    ] {
        assert_eq!(loaded(text, format), "x[1,2]^2 - 10*x[1,3]*y", "{format}");
    }
    assert_eq!(loaded("ring r = 0,(x,y),dp;\npoly f = 2x2y-1/2y3;", "sing"), "2*x^2*y - y^3/2");
    assert_eq!(loaded(wdx(FULL_FORM), "wdx"), "-2*x[1,4]^2/3 + x[2,3] + 7");
}

#[test]
fn printed_monomials_mean_the_same_with_spaces_in_them() {
    for last in
        ["x[2,1]", "x[1,3]^2^3", "x[1,3]**2", "x[1,3]^1234567", "x[1,3]^0", "x[3,3]", "x[0,3]", "x[4294967296,1]"]
    {
        for after in ["", " + 1", " - x[1,2]", "*x[1,4] + 1", "/2", " ^ 2", "\n"] {
            let text = format!("-3*x[1,2]^2*{last}{after}");
            assert_eq!(loaded(&text, "txt"), loaded(text.replace("*x", "* x"), "txt"), "{text}");
        }
    }
    assert_eq!(loaded("2*x[2,1]^2*x[1,2]*x[1,3]^0 + 1", "txt"), "2*x[1,2]^3 + 1");
}

#[test]
fn wrong_files_are_refused_with_the_cause() {
    let crp = include_bytes!("../../../tests/fixtures/polynomial-1.crp");
    for (bytes, format, words) in [
        (b"x +\n\n* y".as_slice(), "txt", "line 3: expected a number"),
        (b"", "txt", "expected a polynomial"),
        (b"f = x;\ng = y;", "m2", "line 2: a file holds one polynomial"),
        (b"my polynomial", "txt", "expected an operator"),
        (b"1 234*x", "txt", "expected an operator"),
        (b"1/x", "txt", "only a number can divide"),
        (b"x^(1/2)", "txt", "whole number"),
        (b"x[1,1]", "txt", "no distance"),
        (b"7^4000000000", "txt", "past the limit"),
        (b"1e999999999", "txt", "past the limit"),
        (b"(a+b+c+d+e)^100000", "txt", "line 1"),
        (&[b'('; 100_000], "txt", "nesting is past the limit"),
        (br#"{"version": 3}"#, "json", "newer"),
        (b"\x89CRP\x03\0\0\0", "crp", "newer"),
        (&crp[..crp.len() - 1], "crp", "cut short"),
        (&wdx(b"List[1, 2]"), "wdx", "`List[…]` is not part of a polynomial"),
        (&wdx(&vec![b' '; 17 << 20]), "wdx", "decompresses past the limit"),
        (wdx(FULL_FORM).split_last().unwrap().1, "wdx", "damaged"),
    ] {
        let message = loaded(bytes, format);
        assert!(message.contains(words), "{words}: {message}");
    }
    let ctx = &Context::new(0);
    for bit in 0..8 * crp.len() {
        let mut bytes = crp.to_vec();
        bytes[bit / 8] ^= 1 << (bit % 8);
        assert!(decode(&bytes, "crp", ctx).is_err());
    }
}

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    const PIECES: &[u8] = b"()[]{}^*/+-,;:=.\"\\\n#09xe_ \x00\x01\x7f\x80\xff";
    for _ in 0..rng.usize(1..4) {
        let (from, at) = (rng.usize(..=bytes.len()), rng.usize(..=bytes.len()));
        let new = match rng.u8(..4) {
            0 => vec![],
            1 => vec![rng.u8(..)],
            2 => vec![PIECES[rng.usize(..PIECES.len())]],
            _ => bytes[from..bytes.len().min(from + rng.usize(..12))].to_vec(),
        };
        bytes.splice(at..bytes.len().min(at + [0, 1, 1, 9][rng.usize(..4)]), new);
    }
}

/// Mutates one frame of a `.crp` file and gives it right checksums, so that the decoder behind them is reached.
fn mutate_frames(file: &[u8], rng: &mut Rng) -> Vec<u8> {
    let (mut out, mut rest, mut checksum) = (file[..8].to_vec(), &file[8..], [0; 16]);
    while let Some((length, after)) = rest.split_first_chunk() {
        let mut content = after[..u32::from_le_bytes(*length) as usize].to_vec();
        rest = &after[content.len() + 16..];
        if rng.bool() {
            mutate(&mut content, rng);
        }
        blake3::Hasher::new().update(&content).update(&checksum).finalize_xof().fill(&mut checksum);
        out.extend([&(content.len() as u32).to_le_bytes()[..], &content, &checksum].concat());
    }
    out
}

#[test]
fn fuzzed_polynomial_files_never_panic() {
    let (ctx, roomy) = (&Context::new(0).with_budget(2_000_000), &Context::new(0));
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..rounds(200) as u64 {
        let rng = &mut Rng::with_seed(seed);
        let poly = random(rng, 4);
        let mut files = READABLE.map(|format| (encode(&poly, format, ctx), format)).to_vec();
        let sealed = [(); 8].map(|()| (mutate_frames(&files[0].0, rng), "crp"));
        files.extend([(wdx(FULL_FORM), "wdx"), (FULL_FORM.to_vec(), "m")]);
        files.iter_mut().for_each(|(bytes, _)| mutate(bytes, rng));
        for (bytes, format) in files.into_iter().chain(sealed) {
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| decode(&bytes, format, ctx)));
            match outcome.unwrap_or_else(|_| panic!("seed {seed}, {format}: {}", bytes.escape_ascii())) {
                Ok(poly) => {
                    assert_eq!(decode(&encode(&poly, "crp", roomy), "crp", roomy), Ok(poly), "seed {seed}, {format}");
                    accepted += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(accepted > 200 && refused > 200);
}
