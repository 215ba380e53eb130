//! An error on its way out of a program. It starts as a message, and takes the first place in the user's text that it
//! passes through; so an error inside the standard library lands on the user's call.

use std::any::Any;
use std::fmt::Display;

use super::Value;
use super::source::Span;
use super::syntax::ast::Name;
use crate::base::{Context, EngineError};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a program stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The program or its input is wrong, or past a limit.
    Fault,
    /// The user asked to stop.
    Interrupted,
    /// Nobody reads the output any more.
    ClosedOutput,
}

/// Any standard error converts to this with `?`.
#[derive(Debug)]
pub struct Error(pub(super) Box<Details>);

#[derive(Debug)]
pub(super) struct Details {
    pub cause: Cause,
    pub message: String,
    /// The value that ends the message. Quoting it may take work, which waits until the error is reported.
    pub culprit: Option<Value>,
    pub help: Option<String>,
    pub span: Option<Span>,
    /// The argument to blame, until the call turns that into a span.
    pub argument: Option<usize>,
    pub labels: Vec<(Span, String)>,
    /// The exit status, if the program has asked to end.
    pub status: Option<u8>,
}

/// Returns an error with a formatted message.
macro_rules! bail {
    ($($message:tt)*) => { return Err($crate::lang::error::Error::new(format!($($message)*)).into()) };
}
pub(super) use bail;

/// The most calls that an error names beside its own place.
const CALLERS_SHOWN: usize = 3;

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        let message = message.into();
        let (culprit, help, span, argument, labels, status) = Default::default();
        Self(Box::new(Details { cause: Cause::Fault, message, culprit, help, span, argument, labels, status }))
    }

    /// A refusal of `what`, which is past `limit`.
    pub fn limit(what: impl Into<String>, limit: impl ToString) -> Self {
        EngineError::limit(what, limit).into()
    }

    /// A call with `given` arguments, of a function that takes from `least` to `most`.
    pub fn argument_count(function: impl Display, least: usize, most: Option<usize>, given: usize) -> Self {
        let wanted = match most {
            None => format!("at least {}", counted(least, "argument")),
            Some(most) if most == least => counted(most, "argument"),
            Some(most) => format!("{least} to {}", counted(most, "argument")),
        };
        Self::new(format!("`{function}` takes {wanted}, but was given {given}"))
    }

    pub fn missing_argument(function: impl Display, parameter: &str) -> Self {
        Self::new(format!("`{function}` needs the argument `{parameter}`"))
    }

    /// A failure to write the program's output.
    pub fn output(fault: std::io::Error) -> Self {
        let mut error = Self::new(format!("cannot write the output: {fault}"));
        if fault.kind() == std::io::ErrorKind::BrokenPipe {
            error.0.cause = Cause::ClosedOutput;
        }
        error
    }

    /// The program's own request to end.
    pub fn exit(status: u8) -> Self {
        let mut error = Self::new(format!("the program has ended itself with the status {status}"));
        error.0.status = Some(status);
        error
    }

    /// The whole message, without its place or its advice.
    pub fn text(&self, ctx: &Context) -> String {
        self.0.culprit.iter().fold(self.0.message.clone(), |message, value| message + &value.quoted(ctx))
    }

    /// Ends the message with a quote of `value`.
    pub fn ending_in(mut self, value: &Value) -> Self {
        self.0.culprit = Some(value.clone());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Adds the name among `known` that `wrong` is most likely a slip for, if there is one.
    pub fn suggest<'a>(self, wrong: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let (wrong, length) = (wrong.to_lowercase(), wrong.chars().count());
        let scored = known.into_iter().filter(|name| name.len() < 100 && length < 100).filter_map(|name| {
            let distance = strsim::osa_distance(&wrong, &name.to_lowercase());
            let close = distance <= (length + 1) / 3 && distance < length;
            (close || (length > 3 && name.contains(&wrong))).then_some((distance, name))
        });
        match scored.min() {
            Some((_, name)) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Places the error, unless it has a place already.
    pub fn at(mut self, span: Span) -> Self {
        if self.0.span.is_none() && !span.is_hidden() {
            self.0.span = Some(span);
        }
        self.0.argument = None;
        self
    }

    /// Blames the argument at `index` of the builtin that is running.
    pub fn argument(mut self, index: usize) -> Self {
        self.0.argument = Some(index);
        self
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        if !span.is_hidden() {
            self.0.labels.push((span, text.into()));
        }
        self
    }

    /// Notes that the error came out of the call at `span`.
    pub(super) fn through_call(self, span: Span) -> Self {
        let Some(place) = self.0.span else { return self.at(span) };
        let inside = place.source == span.source && span.start <= place.start && place.end <= span.end;
        if inside || self.0.labels.len() >= CALLERS_SHOWN || self.0.labels.iter().any(|(seen, _)| *seen == span) {
            return self;
        }
        self.label(span, "in this call")
    }
}

impl<E: std::error::Error + 'static> From<E> for Error {
    fn from(fault: E) -> Self {
        let error = Self::new(fault.to_string());
        match (&fault as &dyn Any).downcast_ref() {
            Some(EngineError::Memory { .. }) => error.help("--max-memory sets the budget"),
            _ => error,
        }
    }
}

/// Gives a place to the error of a result.
pub trait At<T> {
    fn at(self, span: Span) -> Result<T>;
}

impl<T, E: Into<Error>> At<T> for Result<T, E> {
    #[inline]
    fn at(self, span: Span) -> Result<T> {
        self.map_err(|error| error.into().at(span))
    }
}

/// A count with its noun, such as `1 item` or `2 items`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The position of the argument `name` among the `parameters` of `function`.
pub fn parameter_position(function: &str, parameters: &[&str], name: &Name) -> Result<usize> {
    parameters.iter().position(|&parameter| parameter == &*name.text).ok_or_else(|| {
        let help = match parameters {
            [] => "it takes no argument by name".into(),
            _ => format!("its parameters are {}", parameters.join(", ")),
        };
        let error = Error::new(format!("`{function}` has no parameter `{}`", name.text)).at(name.span);
        error.help(help).suggest(&name.text, parameters.iter().copied())
    })
}
