//! The syntax tree. Runs of operators and of suffixes are lists, so a tree is only as deep as its text is nested.
//! The parser leaves each [`Place`] unbound, and the resolver fills it in.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::lang::Value;
use crate::lang::source::Span;

pub type Block = Vec<Statement>;

// A tag of its own is quicker to read than one that is hidden in a field.
#[repr(u8)]
pub enum Statement {
    Let(Pattern, Expr),
    Assign(Assignment),
    /// Adjacent `fn` definitions, which can call one another.
    Functions(Vec<Name>, Arc<Group>),
    For(Pattern, Expr, Block),
    While(Expr, Block),
    Break(Span),
    Continue(Span),
    Return(Span, Option<Expr>),
    Assert(Expr, Option<Expr>),
    /// The path, and the file's statements once it has been read.
    Import(Span, String, Block),
    Expr(Expr),
    /// An expression that must give nothing. Otherwise its value would be lost at this line, which starts with `-` or a
    /// bracket.
    Effect(Expr, LineStart),
}

/// `target[path]… = value`, or with an operator before the `=`.
pub struct Assignment {
    pub target: Name,
    pub path: Vec<Expr>,
    pub operator: Option<Operator>,
    pub value: Expr,
    /// Whether the value is the left side again, with two or more things added.
    pub extends_target: bool,
}

/// The first character of a statement, with which it could have continued the line above.
#[derive(Clone, Copy)]
pub struct LineStart {
    pub span: Span,
    pub character: char,
}

pub struct Expr {
    pub span: Span,
    pub kind: Kind,
}

#[repr(u8)]
pub enum Kind {
    Constant(Value),
    Name(Name),
    List(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    Comprehension(Box<Comprehension>),
    /// Each item is a path of vertices, or else a single expression.
    Graph(Vec<Vec<Expr>>),
    /// Squared distances with literal ends, or a polynomial in them.
    Distances(Value),
    /// `x[i, j]` with computed ends.
    Distance(Box<[Expr; 2]>),
    /// One of the last two, where the variable `x` must hold the symbol or no value yet.
    Guarded(Name, Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// Operators of one level, applied from left to right.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Steps(Box<Expr>, Vec<Step>),
    Suffixes(Box<Expr>, Vec<(Span, Suffix)>),
    If(Vec<(Expr, Block)>, Block),
    Block(Block),
    Closure(Arc<Group>),
}

pub enum Step {
    Cres { right: Expr, on: Expr },
    Res { right: Expr, on: Expr },
    Keep(Expr),
}

pub enum Suffix {
    Call(Arguments),
    Index(Expr),
}

/// What stands in the brackets of a call.
pub struct Arguments {
    pub values: Vec<Expr>,
    /// The names of the last values.
    pub names: Vec<Name>,
}

/// `[item for …]`, or with a key `{key: item for …}`.
pub struct Comprehension {
    pub key: Option<Expr>,
    pub item: Expr,
    pub clauses: Vec<Clause>,
}

pub enum Clause {
    For(Pattern, Expr),
    If(Expr),
}

pub enum Pattern {
    Name(Name),
    Unpack(Span, Vec<Pattern>),
}

#[derive(Clone)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
    pub place: Place,
    /// Whether this is in a function above the `let` of a global.
    pub is_early: bool,
    /// Whether nothing reads the variable's value again, so that it can be taken and not copied.
    pub is_last_use: bool,
}

impl Name {
    pub fn new(text: &str, span: Span) -> Self {
        Self { text: text.into(), span, place: Place::Unbound, is_early: false, is_last_use: false }
    }
}

/// Where the value of a name is found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Unbound,
    /// A slot of the running call.
    Local(usize),
    /// A value that the running function took along when it was made.
    Captured(usize),
    /// A function of the running function's group.
    Sibling(usize),
    Global(usize),
    /// An entry of the library.
    Library(usize),
}

/// Functions that are made together and share their captured values.
pub struct Group {
    pub functions: Vec<Lambda>,
    /// Where the captured values are, seen from the code that makes the functions.
    pub captures: Vec<Place>,
    /// Whether the functions capture nothing, and none names another of the group.
    pub is_self_contained: bool,
}

pub struct Lambda {
    /// The name of a `fn`, or the text of a closure.
    pub label: String,
    pub parameters: Vec<Name>,
    /// The values of the last parameters, in a call that leaves them out.
    pub defaults: Vec<Expr>,
    pub body: Expr,
    pub slots: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
    Until,
    Through,
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Power,
    Edge,
}

/// The kinds of operator. Those of one kind bind equally tightly.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Or,
    And,
    Comparison,
    Step,
    Range,
    Sum,
    Product,
    Power,
    Edge,
    Suffix,
}

/// Each operator, in the order of its declaration, with its spelling and its level.
static OPERATORS: [(Operator, &str, Level); 20] = [
    (Operator::Or, "or", Level::Or),
    (Operator::And, "and", Level::And),
    (Operator::Equal, "==", Level::Comparison),
    (Operator::NotEqual, "!=", Level::Comparison),
    (Operator::Less, "<", Level::Comparison),
    (Operator::AtMost, "<=", Level::Comparison),
    (Operator::Greater, ">", Level::Comparison),
    (Operator::AtLeast, ">=", Level::Comparison),
    (Operator::In, "in", Level::Comparison),
    (Operator::NotIn, "not in", Level::Comparison),
    (Operator::Until, "..", Level::Range),
    (Operator::Through, "..=", Level::Range),
    (Operator::Add, "+", Level::Sum),
    (Operator::Subtract, "-", Level::Sum),
    (Operator::Multiply, "*", Level::Product),
    (Operator::Divide, "/", Level::Product),
    (Operator::Quotient, "//", Level::Product),
    (Operator::Remainder, "%", Level::Product),
    (Operator::Power, "^", Level::Power),
    (Operator::Edge, "--", Level::Edge),
];

impl Operator {
    /// The operator that the grammar matched as `text`. Only `not in` has more than one spelling.
    pub fn spelled(text: &str) -> Self {
        OPERATORS.iter().find(|entry| entry.1 == text).map_or(Self::NotIn, |entry| entry.0)
    }

    pub fn spelling(self) -> &'static str {
        OPERATORS[self as usize].1
    }

    #[inline]
    pub fn level(self) -> Level {
        OPERATORS[self as usize].2
    }

    /// Whether a comparison holds between values in this order.
    #[inline(always)]
    pub fn holds(self, order: Ordering) -> Option<bool> {
        // Three bits for each comparison from `==` on, for less, equal and greater. A shift is quicker than a jump.
        const VERDICTS: u32 = 0b110_100_011_001_101_010;
        let comparison = (self as u32).checked_sub(Self::Equal as u32).filter(|&at| at < 6)?;
        Some(VERDICTS >> (3 * comparison + (order as i32 + 1) as u32) & 1 == 1)
    }
}

impl Expr {
    /// Moves the expression out, so that it can be wrapped, and leaves `nothing` in its place.
    pub fn take(&mut self) -> Self {
        Self { span: self.span, kind: std::mem::replace(&mut self.kind, Kind::Constant(Value::Nothing)) }
    }

    /// The parts of an expression that is one operator of `level` between two operands.
    #[inline]
    pub fn binary(&self, level: Level) -> Option<(&Expr, Operator, &Expr)> {
        match &self.kind {
            Kind::Chain(left, rest) if rest.len() == 1 && rest[0].0.level() == level => {
                Some((left, rest[0].0, &rest[0].1))
            }
            _ => None,
        }
    }
}
