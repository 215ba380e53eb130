//! Builds an expression from the grammar's flat run of operands and operators, by pest's Pratt parser.
//!
//! Operators of one level are gathered in a list, so a tree is only as deep as its text is nested.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, LazyLock};

use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::ast::{Expr, Group, Kind, Lambda, Level, Operator, Step, Suffix};
use super::{Builder, Pair, Rule, next};
use crate::lang::error::{At, Error, Result};
use crate::lang::limits;
use crate::lang::source::Span;

/// The operators from the loosest to the tightest, as the grammar lists them.
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(Op::prefix(Rule::closure))
        .op(left(Rule::disjunction))
        .op(left(Rule::conjunction))
        .op(Op::prefix(Rule::negation))
        .op(left(Rule::comparison))
        .op(left(Rule::step))
        .op(left(Rule::range))
        .op(left(Rule::sum) | Op::postfix(Rule::terms))
        .op(left(Rule::product))
        .op(Op::prefix(Rule::negative))
        .op(Op::infix(Rule::power, Assoc::Right))
        .op(left(Rule::edge))
        .op(Op::prefix(Rule::vertex_sign))
        .op(Op::postfix(Rule::call) | Op::postfix(Rule::index) | Op::postfix(Rule::field))
});

/// An expression so far.
struct Partial {
    expr: Expr,
    /// The level of the list that it is, which the next operator of that level joins. Brackets close a list.
    open: Option<Level>,
    /// A last `cres` or `res` that waits for its `on`.
    waiting: Option<Box<Elimination>>,
}

struct Elimination {
    word: &'static str,
    span: Span,
    right: Expr,
}

impl Partial {
    fn new(span: Span, kind: Kind, open: Option<Level>) -> Self {
        Self { expr: Expr { span, kind }, open, waiting: None }
    }

    /// The expression, which nothing more joins.
    fn closed(self) -> Result<Expr> {
        let Some(waiting) = self.waiting else { return Ok(self.expr) };
        let Elimination { word, span, .. } = *waiting;
        let error = Error::new(format!("this `{word}` does not say what to eliminate"));
        Err(error.at(span).help(format!("write `a {word} b on 1--2`")))
    }

    /// This as a list of `level`, which ends at `end`. If it is not one, `start` makes one that it begins.
    fn list(self, level: Level, end: Span, start: fn(Box<Expr>) -> Kind) -> Result<Self> {
        let (span, is_open) = (self.expr.span.to(end), self.open == Some(level));
        let expr = self.closed()?;
        Ok(Self::new(span, if is_open { expr.kind } else { start(Box::new(expr)) }, Some(level)))
    }

    fn chain(self, operator: Operator, right: Expr) -> Result<Self> {
        let mut chain = self.list(operator.level(), right.span, |first| Kind::Chain(first, Vec::with_capacity(1)))?;
        if let Kind::Chain(_, rest) = &mut chain.expr.kind {
            rest.push((operator, right));
        }
        Ok(chain)
    }

    fn step(mut self, word: &str, span: Span, right: Expr) -> Result<Self> {
        let (end, eliminating) = (right.span, self.waiting.take_if(|_| word == "on"));
        let mut steps = self.list(Level::Step, end, |first| Kind::Steps(first, Vec::new()))?;
        let step = match (word, eliminating) {
            ("on", Some(first)) if first.word == "cres" => Step::Cres { right: first.right, on: right },
            ("on", Some(first)) => Step::Res { right: first.right, on: right },
            ("on", None) => return Err(Error::new("this `on` has no `cres` or `res` before it").at(span)),
            ("keep", _) => Step::Keep(right),
            _ => {
                let word = if word == "cres" { "cres" } else { "res" };
                return Ok(Self { waiting: Some(Box::new(Elimination { word, span: span.to(end), right })), ..steps });
            }
        };
        if let Kind::Steps(_, list) = &mut steps.expr.kind {
            list.push(step);
        }
        Ok(steps)
    }
}

/// Whether the parser descends to read an operand after this pair.
fn opens_operand(pair: &Pair) -> bool {
    use Rule as R;
    let prefixes = [R::closure, R::negation, R::negative, R::vertex_sign];
    let infixes =
        [R::disjunction, R::conjunction, R::comparison, R::step, R::range, R::sum, R::product, R::power, R::edge];
    prefixes.contains(&pair.as_rule()) || infixes.contains(&pair.as_rule())
}

impl Builder<'_> {
    pub(super) fn expression(&mut self, pair: Pair) -> Result<Expr> {
        // The parser recurses for each operator that still lacks its operand, and cannot be told to stop. So past the
        // limit it is shown only the next operand, which is refused for its depth.
        let (outer, depth, mut is_cut) = (self.depth, Cell::new(self.depth), false);
        let mut run = pair.into_inner();
        let pairs = std::iter::from_fn(|| {
            if depth.get() >= limits::NESTING || is_cut {
                return (!std::mem::replace(&mut is_cut, true)).then(|| run.find(|pair| !opens_operand(pair)))?;
            }
            run.next().inspect(|pair| depth.set(depth.get() + usize::from(opens_operand(pair))))
        });
        let builder = RefCell::new(self);
        let at_depth = |closes: usize| {
            depth.set(depth.get() - closes);
            let mut builder = builder.borrow_mut();
            builder.depth = depth.get();
            builder
        };
        let partial = PRECEDENCE
            .map_primary(|pair| at_depth(0).operand(pair))
            .map_prefix(|pair, inner| at_depth(1).prefix(pair, inner?))
            .map_infix(|left, pair, right| at_depth(1).infix(left?, &pair, right?))
            .map_postfix(|base, pair| at_depth(0).postfix(base?, pair))
            .parse(pairs);
        builder.borrow_mut().depth = outer;
        partial?.closed()
    }

    fn operand(&mut self, pair: Pair) -> Result<Partial> {
        let span = self.span(&pair);
        Ok(Partial::new(span, self.nested(span, |builder| builder.primary(pair))?, None))
    }

    fn prefix(&mut self, pair: Pair, inner: Partial) -> Result<Partial> {
        // A `not` does not part two comparisons as brackets do.
        let open = inner.open.filter(|&level| level == Level::Comparison && pair.as_rule() == Rule::negation);
        let inner = inner.closed()?;
        let span = self.span(&pair).to(inner.span);
        let kind = match pair.as_rule() {
            Rule::negative | Rule::vertex_sign => Kind::Negate(Box::new(inner)),
            Rule::negation => Kind::Not(Box::new(inner)),
            _ => {
                let label = self.text[span.range()].to_owned();
                let (parameters, defaults) = self.parameters(next(&mut pair.into_inner()))?;
                let functions = vec![Lambda { label, parameters, defaults, body: inner, slots: 0 }];
                Kind::Closure(Arc::new(Group { functions, captures: vec![], is_self_contained: false }))
            }
        };
        Ok(Partial::new(span, kind, open))
    }

    fn infix(&self, left: Partial, pair: &Pair, right: Partial) -> Result<Partial> {
        if pair.as_rule() == Rule::step {
            return left.step(pair.as_str(), self.span(pair), right.closed()?);
        }
        let operator = Operator::spelled(pair.as_str());
        let is_repeated = [left.open, right.open].contains(&Some(operator.level()));
        if is_repeated && matches!(operator.level(), Level::Comparison | Level::Range) {
            let error = Error::new(format!("`{}` cannot follow another operator of its kind", pair.as_str()));
            return Err(error.at(self.span(pair)).help("write `a < b and b < c`, or add brackets"));
        }
        left.chain(operator, right.closed()?)
    }

    fn postfix(&mut self, base: Partial, pair: Pair) -> Result<Partial> {
        let own = self.span(&pair);
        let suffix = match pair.as_rule() {
            Rule::terms => {
                let sum = self.terms(&self.plain[own.range()]).at(own)?;
                return base.chain(Operator::Add, Expr { span: own, kind: Kind::Distances(sum) });
            }
            Rule::field => Suffix::Index(Expr { span: own, kind: Kind::Constant(pair.as_str()[1..].into()) }),
            Rule::call => Suffix::Call(self.nested(own, |builder| builder.arguments(pair))?),
            _ => match <[Expr; 2]>::try_from(self.nested(own, |builder| builder.expressions(pair.into_inner()))?) {
                Err(mut one) => Suffix::Index(one.remove(0)),
                Ok(ends) if matches!(&base.expr.kind, Kind::Name(name) if &*name.text == "x") => {
                    return Ok(Partial::new(base.expr.span.to(own), Kind::Distance(Box::new(ends)), None));
                }
                Ok(_) => {
                    let error = Error::new("only `x` takes two indices").at(own);
                    return Err(error.help("an item of a list of lists is written `m[i][j]`"));
                }
            },
        };
        let mut suffixes = base.list(Level::Suffix, own, |base| Kind::Suffixes(base, Vec::new()))?;
        if let Kind::Suffixes(_, list) = &mut suffixes.expr.kind {
            list.push((suffixes.expr.span, suffix));
        }
        Ok(suffixes)
    }
}
