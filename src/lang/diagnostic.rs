//! An error joined with its source text, as miette draws it.

use std::fmt::Display;
use std::sync::Arc;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents,
};

use super::error::{Cause, Error};
use super::source::{Source, Sources, Span};
use crate::base::Context;

/// The longest line that is quoted in full.
const LONG_LINE: usize = 240;
/// The most lines of one span that are quoted.
const LONG_SPAN: usize = 12;

/// Why and where a program failed.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Diagnostic {
    cause: Cause,
    status: Option<u8>,
    /// The argument to blame, in a call that no source spells.
    pub(super) argument: Option<usize>,
    message: String,
    help: Option<String>,
    excerpt: Option<Box<Excerpt>>,
}

/// The text to quote: a whole source, or a window on a very long line.
#[derive(Debug)]
struct Excerpt {
    name: String,
    text: Arc<str>,
    /// The line and column at which `text` starts, from 0.
    origin: (usize, usize),
    labels: Vec<LabeledSpan>,
}

impl Diagnostic {
    pub(super) fn new(error: Error, sources: &Sources, ctx: &Context) -> Self {
        let (message, error) = (error.text(ctx), *error.0);
        let mut help = Vec::from_iter(error.help);
        // A host can call a function of a program that is still running, whose source is not among these yet.
        let is_known = |span: &Span| (span.source.0 as usize) < sources.len();
        let excerpt = error.span.filter(is_known).map(|span| {
            let labels = error.labels.into_iter().filter(|label| is_known(&label.0));
            let (near, far): (Vec<_>, Vec<_>) = labels.partition(|label| label.0.source == span.source);
            for (span, label) in far {
                let source = &sources[span.source.0 as usize];
                help.push(format!("{label}: {}:{}", source.name, source.position(span.start as usize).0 + 1));
            }
            Box::new(Excerpt::new(&sources[span.source.0 as usize], span, near))
        });
        Self {
            cause: error.cause,
            status: error.status,
            argument: error.argument,
            message,
            help: (!help.is_empty()).then(|| help.join("\n")),
            excerpt,
        }
    }

    /// Why the program stopped.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// The status that the program gave to `exit`, if that is why it stopped.
    pub fn exit_status(&self) -> Option<u8> {
        self.status
    }

    /// The message above the lines that it concerns.
    pub fn render(&self, colour: bool) -> String {
        let theme = if colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
        let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).with_context_lines(1);
        let mut text = String::new();
        match handler.render_report(&mut text, self) {
            Ok(()) => text,
            Err(_) => format!("error: {}\n", self.message),
        }
    }
}

impl Excerpt {
    fn new(source: &Source, span: Span, labels: Vec<(Span, String)>) -> Self {
        let text = &source.text;
        let trimmed = |span: Span| {
            let cut = text[span.range()].match_indices('\n').nth(LONG_SPAN).map(|(at, _)| span.start as usize + at);
            span.start as usize..cut.unwrap_or(span.end as usize)
        };
        let has_long_line = |span: Span| {
            let range = trimmed(span);
            let before = text[..range.start].rsplit('\n').take(2).map(str::len).sum::<usize>();
            let after = text[range.end..].split('\n').take(2).map(str::len).sum::<usize>();
            let start = range.start - before - usize::from(range.start > before && before > 0);
            let around = &text.as_bytes()[start..range.end + after];
            around.split(|&byte| byte == b'\n').any(|line| line.len() > LONG_LINE)
        };
        let name = source.name.clone();
        if has_long_line(span) {
            let within_line = |&(_, c): &(usize, char)| c != '\n';
            let at = span.start as usize;
            let start = text[..at].char_indices().rev().take_while(within_line).take(40).last().map_or(at, |c| c.0);
            let window: String = text[start..].char_indices().take_while(within_line).take(100).map(|c| c.1).collect();
            let label =
                LabeledSpan::new_primary_with_span(None, at - start..window.len().min(span.end as usize - start));
            return Self { name, text: window.into(), origin: source.position(start), labels: vec![label] };
        }
        let covered = labels.iter().any(|(inner, _)| span.start <= inner.start && inner.end <= span.end);
        let primary = (!covered).then(|| LabeledSpan::new_primary_with_span(None, trimmed(span)));
        let others = labels.into_iter().filter(|label| !has_long_line(label.0));
        let labels = primary.into_iter().chain(others.map(|(span, label)| LabeledSpan::at(trimmed(span), label)));
        Self { name, text: text.clone(), origin: (0, 0), labels: labels.collect() }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let found = (*self.text).read_span(span, before, after)?;
        let (line, column) = (found.line() + self.origin.0, found.column() + self.origin.1);
        let name = self.name.clone();
        Ok(Box::new(MietteSpanContents::new_named(name, found.data(), *found.span(), line, column, found.line_count())))
    }
}

impl miette::Diagnostic for Diagnostic {
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.help.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_deref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpt.as_ref()?.labels.iter().cloned()))
    }
}
