//! Lines that start with `-`, `(` or `[`. Such a line is a new statement, but it reads just as well as more of the one
//! above, and that is how people type a long sum. So it is refused wherever the break would throw a value away.

use super::Resolver;
use crate::lang::error::{Error, Result};
use crate::lang::library;
use crate::lang::source::Span;
use crate::lang::syntax::ast::{Block, Expr, Kind, LineStart, Name, Pattern, Place, Statement, Suffix};

/// What becomes of the value of a block or a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Used,
    Dropped,
}

/// What the text tells of the value of an expression.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gives {
    Nothing,
    Unknown,
    Value,
}

/// A line that could continue the one above.
struct Continuation {
    start: LineStart,
    /// Whether it is laid out as a subtraction: with a space after the sign, or further to the right.
    looks_subtracted: bool,
}

impl LineStart {
    #[cold]
    pub fn refusal(self) -> Error {
        let joining = match self.character {
            '-' => "to go on to the next line, end a line with the operator",
            '(' => "to multiply, end the line above with `*`; to call, put the `(` there",
            _ => "to index, put the `[` on the line above",
        };
        let character = self.character;
        Error::new(format!("a line that starts with `{character}` is a new statement, so a value would be lost here"))
            .help(format!("{joining}; if a new statement is meant, end the line above with `;`"))
            .at(self.span)
    }
}

impl Resolver<'_> {
    /// Checks the line breaks between the resolved statements of a `block`. Where a call decides whether a value is
    /// lost, that is left until it has run.
    pub(super) fn check_line_starts(&self, block: &mut Block, fate: Fate) -> Result<()> {
        for at in 1..block.len() {
            let is_last = at == block.len() - 1;
            let [above, statement] = block.get_disjoint_mut([at - 1, at]).expect("both are in the block");
            let Statement::Expr(expression) = &*statement else { continue };
            if let Statement::Return(span, None) = above
                && gives(expression) == Gives::Value
            {
                let error = Error::new("this `return` gives nothing, since its line ends there").at(*span);
                return Err(error.label(expression.span, "never reached").help("start the value on the same line"));
            }
            let Some(Continuation { start, looks_subtracted }) = self.continuation(above, expression) else { continue };
            // `crt expand` takes the tree in which a file ends.
            let may_be_expanded = self.is_top_level() && matches!(expression.kind, Kind::Steps(..));
            if !is_last || fate == Fate::Dropped && !may_be_expanded {
                forbid_value(statement, start)?;
            }
            let is_refused = match above {
                Statement::Return(..) => true,
                Statement::Expr(above) => looks_subtracted && gives(above) != Gives::Nothing,
                // No one ends a block by defining a variable that ends with it.
                Statement::Let(..) if !self.is_top_level() => false,
                _ => looks_subtracted,
            };
            if is_refused {
                return Err(start.refusal());
            }
            forbid_value(above, start)?;
        }
        Ok(())
    }

    /// How `expression` starts, if the line break before it is all that parts it from the statement `above`.
    fn continuation(&self, above: &Statement, expression: &Expr) -> Option<Continuation> {
        let span = expression.span;
        let text = &*self.sources.get(span.source.0 as usize)?.text;
        let (before, line) = text.split_at(span.range().start);
        let character = line.chars().next().filter(|first| "-([".contains(*first))?;
        let end = last_span(above)?;
        let mut gap = before[end.range().end..].lines().filter_map(|line| line.split('#').next());
        if gap.any(|code| code.contains(';')) {
            return None;
        }
        let could_continue = match (character, &first_operand(expression).kind) {
            ('[', Kind::List(items)) => items.len() == 1 || items.len() == 2 && text[end.range()].ends_with('x'),
            ('[', _) | (_, Kind::Closure(_)) => matches!(above, Statement::Return(..)),
            _ => true,
        };
        let is_indented = || indentation(before) > indentation(&text[..end.range().start]);
        let looks_subtracted = character == '-' && (line[1..].starts_with(char::is_whitespace) || is_indented());
        let start = LineStart { span: Span { end: span.start + 1, ..span }, character };
        could_continue.then_some(Continuation { start, looks_subtracted })
    }
}

/// Sees to it that `statement`, whose value is dropped, has none.
fn forbid_value(statement: &mut Statement, start: LineStart) -> Result<()> {
    let Statement::Expr(expression) = statement else { return Ok(()) };
    match gives(expression) {
        Gives::Nothing => {}
        Gives::Unknown => *statement = Statement::Effect(expression.take(), start),
        Gives::Value => return Err(start.refusal()),
    }
    Ok(())
}

/// The blanks at the start of the last line of `text`.
fn indentation(text: &str) -> usize {
    let line = text.rsplit('\n').next().unwrap_or(text);
    line.len() - line.trim_start().len()
}

/// The end of a statement, if more could follow it on its line.
fn last_span(statement: &Statement) -> Option<Span> {
    match statement {
        Statement::Assign(assignment) => Some(assignment.value.span),
        Statement::Return(span, _) => Some(*span),
        Statement::Assert(condition, message) => Some(message.as_ref().unwrap_or(condition).span),
        // This is a `var`.
        Statement::Let(Pattern::Name(name), symbol) if name.span == symbol.span => None,
        Statement::Let(_, last) | Statement::Expr(last) | Statement::Effect(last, _) => Some(last.span),
        _ => None,
    }
}

fn first_operand(expression: &Expr) -> &Expr {
    match &expression.kind {
        Kind::Chain(first, _) | Kind::Steps(first, _) | Kind::Suffixes(first, _) => first_operand(first),
        _ => expression,
    }
}

fn gives(expression: &Expr) -> Gives {
    let of_block =
        |block: &Block| if let Some(Statement::Expr(last)) = block.last() { gives(last) } else { Gives::Nothing };
    match &expression.kind {
        Kind::Block(block) => of_block(block),
        Kind::If(branches, otherwise) => {
            branches.iter().map(|(_, block)| of_block(block)).fold(of_block(otherwise), Ord::max)
        }
        Kind::Name(name) if &*name.text == "nothing" => Gives::Unknown,
        Kind::Suffixes(base, suffixes) => match (&base.kind, &suffixes[..]) {
            (Kind::Name(Name { place: Place::Library(position), .. }), [(_, Suffix::Call(_))]) => {
                match library::record(*position).types().rsplit("-> ").next() {
                    Some("nothing") => Gives::Nothing,
                    Some("any") => Gives::Unknown,
                    _ => Gives::Value,
                }
            }
            (_, [.., (_, Suffix::Call(_))]) => Gives::Unknown,
            _ => Gives::Value,
        },
        _ => Gives::Value,
    }
}
