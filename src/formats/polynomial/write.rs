//! A polynomial as source text that another system can run.
//!
//! Parsers recurse once for each `+` of a sum, and add terms one by one in quadratic time. So a long sum is bracketed
//! into a shallow tree. A coefficient comes first in its term, since Singular reads the `2/3` of `x^2/3` as one number.

use std::io::{self, Write};

use num_bigint::BigUint;
use num_traits::{One, Signed};

use super::names::Names;
use super::{Result, System};
use crate::base::Context;
use crate::poly::codec::Header;
use crate::poly::codec::runs::Runs;
use crate::poly::{Poly, Var};

/// The most terms or brackets in one pair of brackets.
const GROUP: usize = 32;
/// Python refuses decimal integers of more than 4300 digits, so those past this many bits are hexadecimal.
const PYTHON_DECIMAL_BITS: u64 = 10_000;
/// The greatest exponent that a ring of Singular is sure to hold unless it is told otherwise.
const SINGULAR_EXPONENT: u32 = 32_767;

pub fn source(poly: &dyn Runs, system: System, out: &mut dyn Write, ctx: &Context) -> Result<()> {
    let header = poly.header();
    let mut names = Names::new(&header.vars, system);
    let [open, close] = system.comment();
    for (at, (var, change)) in names.changes.iter().enumerate() {
        match var {
            Var::Symbol(_) => {
                ctx.notice(&format!("note: in this file {change}, whose name may be reserved or illegal there"))
            }
            _ if at == 0 => {
                ctx.notice(&format!("note: in this file {change}, and its comments list the other variables"))
            }
            _ => {}
        }
        writeln!(out, "{open} {change}{close}")?;
    }
    let end = opening(&header, system, &mut names, out)?;
    let is_flat = matches!(system, System::Text | System::Latex | System::Crt);
    let spans = std::iter::successors(Some(GROUP), |span| span.checked_mul(GROUP));
    let spans: Vec<usize> = spans.take_while(|&span| span < header.terms && !is_flat).collect();
    let (mut line, mut written) = (Vec::new(), 0);
    for run in poly.runs(ctx)? {
        let run = run?;
        let spelling = |var| &*names.spellings[header.vars.partition_point(|other| other < var)];
        let spellings: Vec<&str> = run.vars().iter().map(spelling).collect();
        ctx.phase("writing", run.len() as u64);
        for (term, at) in (0..run.len()).zip(written..) {
            let opened = spans.iter().filter(|&span| at % span == 0).count();
            let closed = spans.iter().filter(|&span| (at + 1) % span == 0 || at + 1 == header.terms).count();
            let is_negative =
                run.numerators().small().map_or_else(|| run.numerators().get(term).is_negative(), |c| c[term] < 0);
            let is_joined_by_minus = is_negative && at > 0 && opened == 0;
            line.clear();
            if at > 0 {
                line.extend_from_slice(if is_joined_by_minus { b" -" } else { b" +" });
                line.push(if system == System::Text { b' ' } else { b'\n' });
            }
            line.resize(line.len() + opened, b'(');
            line.extend((is_negative && !is_joined_by_minus).then_some(b'-'));
            write_term(&run, term, &spellings, system, &mut line)?;
            line.resize(line.len() + closed, b')');
            out.write_all(&line)?;
            if term % 1024 == 1023 || line.len() > 1024 {
                ctx.advance(if term % 1024 == 1023 { 1024 } else { 0 })?;
            }
        }
        written += run.len();
    }
    Ok(writeln!(out, "{}{end}", if written == 0 { "0" } else { "" })?)
}

/// Writes all that comes before the first term, and gives what comes after the last. The names are freed first, since
/// a value that one has in the reader's session would take its place.
fn opening(header: &Header, system: System, names: &mut Names, out: &mut dyn Write) -> io::Result<&'static str> {
    let (f, ring) = (names.fresh("f"), names.fresh("R"));
    // A ring needs a variable.
    let list = if names.spellings.is_empty() { "x".to_owned() } else { names.spellings.join(", ") };
    match system {
        System::Text | System::Latex => return Ok(""),
        System::Crt => {
            let is_declared = |(var, name): &(&Var, &String)| matches!(var, Var::Symbol(_)) && *name != "x";
            for (_, name) in header.vars.iter().zip(&names.spellings).filter(is_declared) {
                writeln!(out, "var {name}")?;
            }
            write!(out, "let ")?;
        }
        System::Macaulay2 => {
            names.stems().try_for_each(|name| writeln!(out, "{name} = symbol {name};"))?;
            writeln!(out, "{ring} = QQ[{list}, MonomialOrder => Lex];")?;
        }
        System::Sage => {
            writeln!(out, "{ring}.<{list}> = PolynomialRing(QQ, {}, order=\"lex\")", header.vars.len().max(1))?
        }
        System::Singular => {
            let greatest = header.degrees.iter().max().filter(|&&degree| degree > SINGULAR_EXPONENT);
            let order = greatest.map_or("lp".to_owned(), |degree| format!("(lp, L({}))", 2 * u64::from(*degree)));
            write!(out, "ring {ring} = 0, ({list}), {order};\npoly ")?;
        }
        System::Sympy => {
            writeln!(out, "from sympy import Rational, Symbol\n")?;
            names.spellings.iter().try_for_each(|name| writeln!(out, "{name} = Symbol(\"{name}\")"))?;
        }
        System::Pari => {
            names.stems().try_for_each(|name| writeln!(out, "{name} = '{name};"))?;
            writeln!(out, "{{")?;
        }
        System::Maple => names.stems().try_for_each(|name| writeln!(out, "{name} := '{name}':"))?,
        System::Mathematica => names.stems().try_for_each(|name| writeln!(out, "Clear[{name}];"))?,
    }
    writeln!(out, "{f} {} (", if system == System::Maple { ":=" } else { "=" })?;
    Ok(match system {
        System::Maple => "\n):",
        System::Pari => "\n);\n}",
        System::Macaulay2 | System::Singular => "\n);",
        _ => "\n)",
    })
}

/// Writes a term without its sign.
fn write_term(poly: &Poly, term: usize, names: &[&str], system: System, out: &mut Vec<u8>) -> io::Result<()> {
    let (start, is_constant) = (out.len(), poly.key(term).iter().all(|&word| word == 0));
    match poly.numerators().small().filter(|_| poly.denominator().is_one()) {
        Some(values) if values[term].unsigned_abs() == 1 && !is_constant => {}
        Some(values) => write!(out, "{}", values[term].unsigned_abs())?,
        None => {
            let (numerator, denominator) = poly.coefficient(term).into_raw();
            let [top, bottom] = [&numerator, &denominator].map(|n| integer(n.magnitude(), system));
            match system {
                _ if denominator.is_one() && top == "1" && !is_constant => {}
                _ if denominator.is_one() => write!(out, "{top}")?,
                System::Latex => write!(out, "\\frac{{{top}}}{{{bottom}}}")?,
                System::Sympy => write!(out, "Rational({top}, {bottom})")?,
                _ => write!(out, "{top}/{bottom}")?,
            }
        }
    }
    for (index, name) in names.iter().enumerate() {
        let exponent = poly.exponent(term, index);
        if exponent == 0 {
            continue;
        }
        if out.len() > start {
            out.push(if system == System::Latex { b' ' } else { b'*' });
        }
        out.extend_from_slice(name.as_bytes());
        match system {
            _ if exponent == 1 => {}
            System::Latex => write!(out, "^{{{exponent}}}")?,
            System::Sympy | System::Sage => write!(out, "**{exponent}")?,
            _ => write!(out, "^{exponent}")?,
        }
    }
    Ok(())
}

fn integer(n: &BigUint, system: System) -> String {
    let is_python = matches!(system, System::Sympy | System::Sage);
    if is_python && n.bits() > PYTHON_DECIMAL_BITS { format!("{n:#x}") } else { n.to_string() }
}
