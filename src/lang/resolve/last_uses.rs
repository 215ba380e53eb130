//! Marks each use of a variable after which nothing reads its value. The evaluator takes the value there and leaves no
//! copy, so `l = push(l, item)` and `(l, item) => l + [item]` add to a list in place.
//!
//! This is the usual analysis of live variables. It goes through the code backwards, in the reverse of the evaluator's
//! order, and keeps the set of the variables that may still be read.

use fixedbitset::FixedBitSet;

use super::Globals;
use crate::lang::syntax::ast::{
    Assignment, Block, Clause, Comprehension, Expr, Group, Kind, Lambda, Name, Operator, Pattern, Place, Statement,
    Step, Suffix,
};

/// Marks the last uses of the locals in the body of a resolved function.
pub fn mark_function(function: &mut Lambda) {
    Liveness::new(function.slots, &Globals::default()).expression(&mut function.body);
}

/// Marks the last uses at the top level. They include those of the globals that no function names.
pub fn mark_program(block: &mut Block, slots: usize, globals: &Globals) {
    Liveness::new(slots, globals).block(block);
}

struct Liveness<'a> {
    /// A bit for each local, and then one for each global.
    live: FixedBitSet,
    slots: usize,
    globals: &'a Globals,
    /// What is live where the innermost loop starts a round or ends.
    around_loop: FixedBitSet,
    /// Whether this pass only finds what a loop reads, so that the loops inside need no second one.
    is_survey: bool,
}

impl<'a> Liveness<'a> {
    /// The state at the end of the code, which only the globals outlast.
    fn new(slots: usize, globals: &'a Globals) -> Self {
        let mut live = FixedBitSet::with_capacity(slots + globals.names.len());
        live.insert_range(slots..);
        Self { around_loop: live.clone(), live, slots, globals, is_survey: false }
    }

    /// The bit of a variable that only this code can read.
    fn bit(&self, place: Place) -> Option<usize> {
        match place {
            Place::Local(slot) => Some(slot),
            Place::Global(slot) if self.globals.is_private(slot) => Some(self.slots + slot),
            _ => None,
        }
    }

    /// Notes a read, and tells whether it is the last.
    fn read(&mut self, place: Place) -> bool {
        self.bit(place).is_some_and(|bit| !self.live.put(bit))
    }

    fn overwrite(&mut self, name: &Name) {
        if let Some(bit) = self.bit(name.place) {
            self.live.remove(bit);
        }
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Name(name) => self.overwrite(name),
            Pattern::Unpack(_, parts) => parts.iter().for_each(|part| self.pattern(part)),
        }
    }

    fn captures(&mut self, group: &Group) {
        for &place in &group.captures {
            self.read(place);
        }
    }

    /// Code that may be passed over.
    fn optional(&mut self, code: impl FnOnce(&mut Self)) {
        let after = self.live.clone();
        code(self);
        self.live.union_with(&after);
    }

    /// Code that runs any number of times. A first pass finds what the next round reads.
    fn repeated(&mut self, round: &mut dyn FnMut(&mut Self)) {
        let was_survey = std::mem::replace(&mut self.is_survey, true);
        self.optional(&mut *round);
        self.is_survey = was_survey;
        if !was_survey {
            self.optional(round);
        }
    }

    /// The body of a loop, which `break` and `continue` may leave.
    fn body(&mut self, body: &mut Block) {
        let outer = std::mem::replace(&mut self.around_loop, self.live.clone());
        self.block(body);
        self.around_loop = outer;
    }

    fn block(&mut self, block: &mut Block) {
        for statement in block.iter_mut().rev() {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Let(pattern, value) => {
                self.pattern(pattern);
                self.expression(value);
            }
            Statement::Assign(Assignment { target, path, operator, value, extends_target }) => {
                // Unless it is simply replaced, the variable is read first and changed last.
                let is_changed = operator.is_some() || !path.is_empty() || *extends_target;
                if is_changed {
                    self.read(target.place);
                } else {
                    self.overwrite(target);
                }
                self.expression(value);
                if let (true, Kind::Chain(left_side, _)) = (*extends_target, &mut value.kind) {
                    // The evaluator looks at this first, and again if it is not to grow in place.
                    self.expression(left_side);
                }
                self.expressions(path.iter_mut());
                if is_changed {
                    self.read(target.place);
                }
            }
            Statement::Functions(_, group) => self.captures(group),
            Statement::For(pattern, items, body) => {
                self.repeated(&mut |this| {
                    this.body(body);
                    this.pattern(pattern);
                });
                self.expression(items);
            }
            Statement::While(condition, body) => self.repeated(&mut |this| {
                this.optional(|this| this.body(body));
                this.expression(condition);
            }),
            Statement::Break(_) | Statement::Continue(_) => self.live.clone_from(&self.around_loop),
            Statement::Return(_, value) => {
                self.live.clear();
                self.expressions(value.iter_mut());
            }
            Statement::Assert(condition, message) => {
                self.optional(|this| this.expressions(message.iter_mut()));
                self.expression(condition);
            }
            Statement::Import(_, _, block) => self.block(block),
            Statement::Expr(expression) | Statement::Effect(expression, _) => self.expression(expression),
        }
    }

    /// Expressions that are evaluated in this order.
    fn expressions<'e>(&mut self, expressions: impl DoubleEndedIterator<Item = &'e mut Expr>) {
        for expression in expressions.rev() {
            self.expression(expression);
        }
    }

    fn expression(&mut self, expression: &mut Expr) {
        match &mut expression.kind {
            Kind::Constant(_) | Kind::Distances(_) => {}
            Kind::Name(name) => name.is_last_use = self.read(name.place),
            Kind::List(items) => self.expressions(items.iter_mut()),
            Kind::Map(entries) => self.expressions(entries.iter_mut().flat_map(|(key, value)| [key, value])),
            Kind::Comprehension(comprehension) => self.comprehension(comprehension),
            Kind::Graph(paths) => self.expressions(paths.iter_mut().flatten()),
            Kind::Distance(ends) => self.expressions(ends.iter_mut()),
            Kind::Guarded(x, distance) => {
                self.expression(distance);
                self.read(x.place);
            }
            Kind::Negate(inner) | Kind::Not(inner) => self.expression(inner),
            Kind::Chain(first, rest) => {
                for (operator, operand) in rest.iter_mut().rev() {
                    match operator {
                        Operator::And | Operator::Or => self.optional(|this| this.expression(operand)),
                        _ => self.expression(operand),
                    }
                }
                self.expression(first);
            }
            Kind::Steps(first, steps) => {
                for step in steps.iter_mut().rev() {
                    match step {
                        Step::Cres { right, on } | Step::Res { right, on } => self.expressions([right, on].into_iter()),
                        Step::Keep(filter) => self.expression(filter),
                    }
                }
                self.expression(first);
            }
            Kind::Suffixes(base, suffixes) => {
                for (_, suffix) in suffixes.iter_mut().rev() {
                    match suffix {
                        Suffix::Call(arguments) => self.expressions(arguments.values.iter_mut()),
                        Suffix::Index(index) => self.expression(index),
                    }
                }
                self.expression(base);
            }
            Kind::If(branches, otherwise) => {
                let after = self.live.clone();
                self.block(otherwise);
                for (condition, block) in branches.iter_mut().rev() {
                    let if_false = std::mem::replace(&mut self.live, after.clone());
                    self.block(block);
                    self.live.union_with(&if_false);
                    self.expression(condition);
                }
            }
            Kind::Block(block) => self.block(block),
            Kind::Closure(group) => self.captures(group),
        }
    }

    fn comprehension(&mut self, Comprehension { key, item, clauses }: &mut Comprehension) {
        self.clauses(clauses, &mut |this| {
            this.expression(item);
            this.expressions(key.iter_mut());
        });
    }

    fn clauses(&mut self, clauses: &mut [Clause], entry: &mut dyn FnMut(&mut Self)) {
        match clauses.split_first_mut() {
            None => entry(self),
            Some((Clause::If(condition), rest)) => {
                self.optional(|this| this.clauses(rest, entry));
                self.expression(condition);
            }
            Some((Clause::For(pattern, items), rest)) => {
                self.repeated(&mut |this| {
                    this.clauses(rest, entry);
                    this.pattern(pattern);
                });
                self.expression(items);
            }
        }
    }
}
