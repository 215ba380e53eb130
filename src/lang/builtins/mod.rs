//! The functions written in Rust. A file defines its own with [`builtins!`], and is listed in [`ALL`].

/// Defines `BUILTINS` from a topic and documented functions.
///
/// A function's first parameter is the [`Machine`]. The others have types that implement [`Parameter`], and their
/// names make the signature. The body may use `?` on any error, and gives anything that implements `IntoValue`.
/// The form of the documentation is described in `library`.
macro_rules! builtins {
    ($topic:literal; $(
        $(#[doc = $doc:literal])+
        fn $name:ident($m:pat_param $(, $parameter:ident: $kind:ty)*) $body:block
    )*) => {
        pub const BUILTINS: &[super::Builtin] = &[$(super::Builtin {
            name: stringify!($name),
            topic: $topic,
            doc: concat!($($doc, "\n"),+),
            parameters: &[$((stringify!($parameter), <$kind as super::Parameter>::COUNT)),*],
            run: |machine, _arguments| {
                $(let $parameter = <$kind as super::Parameter>::take(_arguments, machine)?;)*
                let $m = machine;
                let result = $body;
                $crate::lang::value::convert::IntoValue::into_value(result)
            },
        }),*];
    };
}

mod algebra;
mod cayley;
mod cells;
mod control;
mod core;
mod dimension;
mod distances;
mod draw;
mod files;
mod fit;
mod graphs;
mod graphs_catalogue;
mod graphs_rigidity;
mod json;
mod lists;
mod matrices;
mod plan;
mod points;
mod polynomials;
mod probe;
mod read;
mod read_back;
pub mod relabel;
mod roots;
mod rounded_digits;
mod rounding;
mod saved_text;
mod statics;
mod text;
mod trees;

use super::Value;
use super::error::{Error, Result};
use super::eval::Machine;
use super::value::convert::FromValue;

pub const ALL: &[&[Builtin]] = &[
    algebra::BUILTINS,
    cayley::BUILTINS,
    control::BUILTINS,
    core::BUILTINS,
    distances::BUILTINS,
    draw::BUILTINS,
    files::BUILTINS,
    fit::BUILTINS,
    graphs::BUILTINS,
    graphs_catalogue::BUILTINS,
    graphs_rigidity::BUILTINS,
    json::BUILTINS,
    lists::BUILTINS,
    matrices::BUILTINS,
    points::BUILTINS,
    polynomials::BUILTINS,
    plan::BUILTINS,
    probe::BUILTINS,
    read::BUILTINS,
    relabel::BUILTINS,
    roots::BUILTINS,
    statics::BUILTINS,
    text::BUILTINS,
    trees::BUILTINS,
];

pub struct Builtin {
    pub name: &'static str,
    pub topic: &'static str,
    pub doc: &'static str,
    parameters: &'static [(&'static str, Count)],
    run: fn(&mut Machine, &mut Arguments) -> Result<Value>,
}

/// How many arguments a parameter takes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Count {
    One,
    Optional,
    /// At most one, which must be given by name.
    Named,
    Any,
}

/// The arguments of a call, by the position of their parameters.
pub enum Given {
    /// At these places on the machine's stack.
    OnStack(std::ops::Range<usize>),
    Arranged(Vec<Option<Value>>),
}

struct Arguments {
    builtin: &'static Builtin,
    given: Given,
    /// How many parameters have taken theirs.
    taken: usize,
}

impl Arguments {
    /// The next argument, with its position.
    #[inline]
    fn next(&mut self, m: &mut Machine) -> Option<(usize, Value)> {
        self.taken += 1;
        let value = match &mut self.given {
            Given::OnStack(places) => m.take_argument(places.next()?),
            Given::Arranged(values) => values.get_mut(self.taken - 1)?.take()?,
        };
        Some((self.taken - 1, value))
    }
}

impl Builtin {
    pub fn needs_arguments(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.1 == Count::One)
    }

    pub fn signature(&self) -> String {
        let parameters = self.parameters.iter().map(|&(name, count)| match count {
            Count::One => name.to_owned(),
            Count::Optional => format!("{name}?"),
            Count::Named => format!("{name} = …"),
            Count::Any => format!("{name}..."),
        });
        format!("{}({})", self.name, parameters.collect::<Vec<_>>().join(", "))
    }

    /// The names that arguments may have.
    pub fn parameters(&self) -> Vec<&'static str> {
        self.parameters.iter().filter(|parameter| parameter.1 != Count::Any).map(|parameter| parameter.0).collect()
    }

    /// Runs the function on what is `given`, of which the first `positional` had no name.
    pub fn call(&'static self, m: &mut Machine, given: Given, positional: usize) -> Result<Value> {
        let count = |kind: Count| self.parameters.iter().filter(|parameter| parameter.1 == kind).count();
        let least = count(Count::One);
        if let Given::Arranged(values) = &given {
            if let Some(position) = (0..least).find(|&position| values.get(position).is_none_or(Option::is_none)) {
                return Err(self.with_usage(Error::missing_argument(self.name, self.parameters[position].0)));
            }
        } else if positional == least {
            return (self.run)(m, &mut Arguments { builtin: self, given, taken: 0 });
        }
        let most = (count(Count::Any) == 0).then(|| least + count(Count::Optional));
        if (matches!(given, Given::OnStack(_)) && positional < least) || most.is_some_and(|most| positional > most) {
            return Err(self.with_usage(Error::argument_count(self.name, least, most, positional)));
        }
        (self.run)(m, &mut Arguments { builtin: self, given, taken: 0 })
    }

    fn with_usage(&self, error: Error) -> Error {
        error.help(format!("the call is `{}`", self.signature()))
    }
}

/// The type of a builtin's parameter: anything that implements `FromValue`, an `Option` of that, [`Named`]
/// or [`Rest`].
trait Parameter: Sized {
    const COUNT: Count;
    fn take(arguments: &mut Arguments, m: &mut Machine) -> Result<Self>;
}

impl<T: FromValue> Parameter for Option<T> {
    const COUNT: Count = Count::Optional;

    fn take(arguments: &mut Arguments, m: &mut Machine) -> Result<Self> {
        let Some((index, value)) = arguments.next(m) else { return Ok(None) };
        T::from_value(value, m).map(Some).map_err(|error| match error.0.help {
            None if error.0.message.starts_with("expected") => arguments.builtin.with_usage(error).argument(index),
            _ => error.argument(index),
        })
    }
}

impl<T: FromValue> Parameter for T {
    const COUNT: Count = Count::One;

    fn take(arguments: &mut Arguments, m: &mut Machine) -> Result<Self> {
        Ok(<Option<T> as Parameter>::take(arguments, m)?.expect("the arguments have been counted"))
    }
}

/// An option that is given by name, or not at all.
struct Named<T>(Option<T>);

impl<T: FromValue> Parameter for Named<T> {
    const COUNT: Count = Count::Named;

    fn take(arguments: &mut Arguments, m: &mut Machine) -> Result<Self> {
        <Option<T> as Parameter>::take(arguments, m).map(Self)
    }
}

/// All the remaining arguments.
struct Rest(Vec<Value>);

impl Parameter for Rest {
    const COUNT: Count = Count::Any;

    fn take(arguments: &mut Arguments, m: &mut Machine) -> Result<Self> {
        Ok(Self(std::iter::from_fn(|| Some(arguments.next(m)?.1)).collect()))
    }
}
