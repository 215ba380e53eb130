//! Polynomials as JSON: a list of variables, and for each term its coefficient and a list of exponents.
//!
//! Coefficients are strings, since most readers of JSON round long numbers. Terms are read one at a time, and the
//! fields may come in any order. The string that `json(p)` gives is read too.

use std::io::Write;

use super::Result;
use super::parse::Parser;
use super::scanner::{MAX_VARIABLES, Scanner};
use super::sum::{Sum, Term};
use crate::base::Context;
use crate::poly::codec::runs::Runs;
use crate::poly::{Poly, Var};
use crate::vertex::{MAX_LABEL, Vertex};

const KIND: &str = "crt polynomial";
/// The version with any vertices, and that with positive numbers alone. The latter is written wherever it serves.
const VERSION: u32 = 2;
const NUMBERED_VERSION: u32 = 1;
/// The most bytes in a key or in a variable, where each byte of two names may have two escapes.
const MAX_STRING: usize = 16 * MAX_LABEL;

pub fn write(poly: &dyn Runs, out: &mut dyn Write, ctx: &Context) -> Result<()> {
    let vars = poly.header().vars;
    let names: Vec<String> = vars.iter().map(|var| serde_json::Value::from(var.to_string()).to_string()).collect();
    let version = if vars.iter().any(Var::has_labels) { VERSION } else { NUMBERED_VERSION };
    write!(out, r#"{{"format": "{KIND}", "version": {version}, "variables": [{}], "terms": ["#, names.join(", "))?;
    let mut separator = "";
    for run in poly.runs(ctx)? {
        let run = run?;
        let indices: Vec<Option<usize>> = vars.iter().map(|var| run.index_of(var)).collect();
        for term in 0..run.len() {
            ctx.check()?;
            write!(out, "{}\n[\"{}\", [", std::mem::replace(&mut separator, ","), run.coefficient(term))?;
            for (column, index) in indices.iter().enumerate() {
                let exponent = index.map_or(0, |index| run.exponent(term, index));
                write!(out, "{}{exponent}", if column == 0 { "" } else { "," })?;
            }
            out.write_all(b"]]")?;
        }
    }
    Ok(out.write_all(b"\n]}\n")?)
}

pub fn read(text: Scanner) -> Result<Poly> {
    let mut parser = Parser::new(text);
    let outcome = document(&mut parser);
    parser.text.conclude(outcome)
}

fn document(parser: &mut Parser) -> Result<Poly> {
    let poly = match parser.text.next()? {
        b'{' => object(&mut parser.text)?,
        b'"' => {
            let source = string(&mut parser.text, usize::MAX)?;
            spelled(&source, &parser.text)?
        }
        b'-' | b'0'..=b'9' => parser.polynomial()?,
        _ => return parser.text.expected("a polynomial, as an object with \"variables\" and \"terms\""),
    };
    if parser.text.next()? == 0 { Ok(poly) } else { parser.text.expected("the end of the file") }
}

/// Reads the items between two brackets.
fn items(text: &mut Scanner, [open, close]: [u8; 2], item: &mut dyn FnMut(&mut Scanner) -> Result<()>) -> Result<()> {
    text.expect(open)?;
    if text.eat(close)? {
        return Ok(());
    }
    item(text)?;
    while text.eat(b',')? {
        item(text)?;
    }
    text.expect(close)
}

fn object(text: &mut Scanner) -> Result<Poly> {
    let (mut vars, mut body) = (None::<Vec<Var>>, None);
    items(text, *b"{}", &mut |text| {
        let key = string(text, MAX_STRING)?;
        text.expect(b':')?;
        match &*key {
            "format" if string(text, MAX_STRING)? == KIND => {}
            "version" => match text.small("a version")? {
                ..=VERSION => {}
                newer => return text.fail(format!("version {newer} is newer than this crt's version {VERSION}")),
            },
            "variables" if vars.is_none() => vars = Some(variables(text)?),
            "terms" if body.is_none() => body = Some(terms(text)?),
            _ => return text.fail(format!("this is not a polynomial: the field {key:?} does not fit one")),
        }
        Ok(())
    })?;
    let Some((vars, (poly, columns))) = vars.zip(body) else {
        return text.fail("a polynomial needs the fields \"variables\" and \"terms\"");
    };
    if let Some(count) = columns.filter(|&count| count != vars.len()) {
        return text.fail(format!("there are {} variables, but each term has {count} exponents", vars.len()));
    }
    let named = |var: &Var| vars[var.ends().last().and_then(Vertex::positive).map_or(0, |n| n as usize - 1)].clone();
    Ok(poly.rename(&named, text.ctx)?)
}

fn variables(text: &mut Scanner) -> Result<Vec<Var>> {
    let mut vars = Vec::new();
    items(text, *b"[]", &mut |text| {
        let name = string(text, MAX_STRING)?;
        let distance = || {
            let poly = spelled(name.starts_with("x[").then_some(&name)?, text).ok()?;
            poly.vars().first().filter(|&var| poly == Poly::var(var.clone())).cloned()
        };
        match if Var::is_name(&name) { Some(Var::symbol(&name)) } else { distance() } {
            Some(var) if vars.len() < MAX_VARIABLES => vars.push(var),
            Some(_) => return text.fail(format!("the number of variables is past the limit of {MAX_VARIABLES}")),
            None => return text.fail(format!("{name:?} is not a variable")),
        }
        Ok(())
    })?;
    Ok(vars)
}

/// The sum of the terms, with x[0,n] for the variable of the nth column, and the number of columns if there is a term.
fn terms(text: &mut Scanner) -> Result<(Poly, Option<usize>)> {
    let (mut sum, mut vars, mut columns) = (Sum::default(), Vec::new(), None);
    items(text, *b"[]", &mut |text| {
        text.expect(b'[')?;
        let (mut term, mut count) = (coefficient(text)?, 0);
        text.expect(b',')?;
        items(text, *b"[]", &mut |text| {
            term.powers.extend(Some((count, text.small("an exponent")?)).filter(|power| power.1 > 0));
            count += 1;
            if count <= MAX_VARIABLES { Ok(()) } else { text.expected("`]`") }
        })?;
        if *columns.get_or_insert(count) != count {
            return text.fail("this term has another number of exponents than the first");
        }
        vars.extend((vars.len()..count).map(|column| Var::distance(0, Vertex::at(column))));
        sum.push(term, &vars, text.ctx)?;
        text.expect(b']')
    })?;
    Ok((sum.total(&vars, text.ctx)?, columns))
}

fn coefficient(text: &mut Scanner) -> Result<Term> {
    let (is_quoted, is_negated) = (text.eat(b'"')?, text.eat(b'-')?);
    let mut term = Term { is_negated, ..text.number()?.into() };
    if is_quoted && text.eat(b'/')? {
        let divisor = text.number()?;
        if divisor.numer().bits() == 0 {
            return text.fail("division by zero");
        }
        term.multiply(divisor.recip().into(), text.ctx)?;
    }
    if is_quoted { text.expect(b'"').map(|()| term) } else { Ok(term) }
}

/// The polynomial that is all of `source`, which is a string in `text`.
fn spelled(source: &str, text: &Scanner) -> Result<Poly> {
    let mut bytes = source.as_bytes();
    let mut parser = Parser::new(Scanner::new(&mut bytes, text.system, text.ctx));
    parser.text.line = text.line;
    let outcome = parser.polynomial().and_then(|poly| match parser.text.next()? {
        0 => Ok(poly),
        _ => parser.text.expected("an operator or the end of the polynomial"),
    });
    parser.text.conclude(outcome)
}

fn string(text: &mut Scanner, most: usize) -> Result<String> {
    let quoted = text.quoted(most)?;
    serde_json::from_str(&quoted).or_else(|_| text.fail("a string is malformed"))
}
