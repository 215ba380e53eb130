//! Text that may be only a polynomial. Its names become symbols, and it can call nothing.

use super::Program;
use crate::base::Context;
use crate::lang::error::{Error, Result};
use crate::lang::source::SourceId;
use crate::lang::syntax::ast::{Expr, Kind, Level, Operator, Statement, Suffix};
use crate::lang::{Value, syntax};
use crate::poly::Var;

/// The program that computes the polynomial which `text` spells.
pub fn polynomial(text: &str, ctx: &Context) -> Result<Program> {
    // A comment ends with its line, so it goes before the lines are joined.
    let text = text.lines().map(syntax::without_comment).collect::<Vec<_>>().join(" ");
    let mut expression = syntax::parse_expression(&text, SourceId::HIDDEN, ctx).map_err(|mut error| {
        error.0.message.insert_str(0, "this string is not a polynomial: ");
        error
    })?;
    restrict(&mut expression, &text)?;
    Ok(Program { block: vec![Statement::Expr(expression)], ..Program::default() })
}

fn is_vertex(expression: &Expr) -> bool {
    matches!(expression.kind, Kind::Constant(Value::Int(_) | Value::Rational(_) | Value::String(_)))
}

fn is_edge(expression: &Expr) -> bool {
    expression.binary(Level::Edge).is_some_and(|(i, _, j)| is_vertex(i) && is_vertex(j))
}

fn restrict(expression: &mut Expr, text: &str) -> Result<()> {
    use Operator::{Add, Divide, Multiply, Power, Subtract};
    let part = |expression: &mut Expr| restrict(expression, text);
    match &mut expression.kind {
        Kind::Constant(Value::Int(_) | Value::Rational(_)) | Kind::Distances(_) => {}
        Kind::Name(name) => expression.kind = Kind::Constant(Var::symbol(&name.text).into()),
        Kind::Distance(ends) if ends.iter().all(is_vertex) => {}
        Kind::Suffixes(base, suffixes) if matches!(&suffixes[..], [(_, Suffix::Index(e))] if is_edge(e)) => part(base)?,
        Kind::Negate(inner) => part(inner)?,
        Kind::Chain(first, rest)
            if rest.iter().all(|link| matches!(link.0, Add | Subtract | Multiply | Divide | Power)) =>
        {
            part(first)?;
            rest.iter_mut().try_for_each(|link| part(&mut link.1))?;
        }
        _ => {
            let found = Value::from(&text[expression.span.range()]).brief();
            let error = Error::new(format!("this string is not a polynomial: it holds {found}"));
            return Err(error.help("a polynomial is made of numbers, names, x[i,j], brackets and + - * / ^"));
        }
    }
    Ok(())
}
