//! From text to a syntax tree, by the grammar in grammar/crt.pest.

pub mod ast;
mod layout;
mod literal;
mod mistakes;
mod operand;
mod operators;
mod statement;
mod terms;

use std::sync::Arc;

use pest::Parser as _;
use rustc_hash::FxHashMap;

use super::error::{Error, Result};
use super::source::{SourceId, Span};
use super::{Value, limits};
use crate::base::Context;
use ast::{Block, Expr};
use grammar::{Grammar, Rule};
pub(super) use layout::without_comment;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/crt.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Pairs<'a> = pest::iterators::Pairs<'a, Rule>;

/// The statements of a program.
pub fn parse(text: &str, source: SourceId, ctx: &Context) -> Result<Block> {
    parse_as(Rule::program, text, source, ctx, |builder, pairs| builder.statements(pairs))
}

/// One expression.
pub fn parse_expression(text: &str, source: SourceId, ctx: &Context) -> Result<Expr> {
    parse_as(Rule::formula, text, source, ctx, |builder, mut pairs| builder.expression(next(&mut pairs)))
}

/// The form of a program's last statement.
pub enum Ending {
    /// An expression, which starts at this byte.
    Expression(usize),
    /// A `let` of one name or an assignment, with the text of its left side.
    Assignment(String),
    Other,
}

/// How a program ends.
pub fn ending(text: &str, source: SourceId, ctx: &Context) -> Result<Ending> {
    parse_as(Rule::program, text, source, ctx, |builder, pairs| {
        let Some(last) = pairs.rev().find(|pair| pair.as_rule() != Rule::EOI) else { return Ok(Ending::Other) };
        let (rule, mut parts) = (last.as_rule(), last.into_inner());
        Ok(match (rule, parts.next(), parts.next()) {
            (Rule::action, Some(only), None) => Ending::Expression(only.as_span().start()),
            (Rule::action | Rule::binding, Some(left), _) if left.as_rule() != Rule::unpacking => {
                Ending::Assignment(builder.plain[builder.span(&left).range()].into())
            }
            _ => Ending::Other,
        })
    })
}

/// The memory that parsing takes for each byte of dense text.
const BYTES_PER_BYTE: f64 = 80.0;

fn parse_as<T>(
    rule: Rule,
    text: &str,
    source: SourceId,
    ctx: &Context,
    build: impl FnOnce(&mut Builder, Pairs) -> Result<T>,
) -> Result<T> {
    if text.len() > limits::SOURCE_BYTES {
        return Err(Error::limit("this text", format!("{} bytes", limits::SOURCE_BYTES)));
    }
    let plain = layout::flatten(text, source)?;
    let marked = terms::mark(&plain)?;
    let dense = marked.bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
    ctx.ensure_memory(dense as f64 * BYTES_PER_BYTE, || "parsing this text".into())?;
    let pairs = Grammar::parse(rule, &marked).map_err(|fault| mistakes::explain(&fault, &plain, source))?;
    build(&mut Builder { text, plain: &plain, source, ctx, depth: 0, distances: FxHashMap::default() }, pairs)
}

/// Turns the parser's pairs into the tree.
struct Builder<'a> {
    text: &'a str,
    /// The text without its comments, and with the runs of terms that the pairs lack.
    plain: &'a str,
    source: SourceId,
    ctx: &'a Context,
    depth: usize,
    /// The squared distances met so far, so that a long polynomial holds each once.
    distances: FxHashMap<Arc<str>, Value>,
}

impl Builder<'_> {
    fn span(&self, pair: &Pair) -> Span {
        let start = pair.as_span().start();
        Span::new(self.source, start, start + pair.as_str().trim_end().len())
    }

    /// Builds something one level deeper.
    fn nested<T>(&mut self, span: Span, build: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= limits::NESTING {
            return Err(too_deep(span));
        }
        self.ctx.check()?;
        self.depth += 1;
        let built = build(self);
        self.depth -= 1;
        built
    }
}

fn too_deep(span: Span) -> Error {
    Error::limit("this nesting", format!("{} levels", limits::NESTING)).at(span)
}

/// The next part of a rule, where the grammar requires one.
fn next<'a>(pairs: &mut impl Iterator<Item = Pair<'a>>) -> Pair<'a> {
    pairs.next().expect("the grammar requires this part")
}
