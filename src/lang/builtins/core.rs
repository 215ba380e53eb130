//! Output, help and other functions of any value.

use std::collections::BTreeMap;
use std::time::Instant;

use num_rational::BigRational;

use super::Rest;
use crate::lang::error::{Error, Result};
use crate::lang::value::show::{self, Plain};
use crate::lang::value::{Function, convert};
use crate::lang::{Value, glossary, library};

builtins! { "core";
    /// Writes the values on one line, with a space between them. All but strings are written as source.
    /// : any -> nothing
    /// > print("half:", 1/2, [1--2, "a"])
    /// half: 1/2 [1--2, "a"]
    /// >>> crt.print("half:", 0.5, crt.Edge("a", "b"))
    /// half: 1/2 "a"--"b"
    fn print(m, values: Rest) { m.print(&values.0)? }

    /// The text that `print` writes for a value.
    /// : any -> string
    /// > "p = " + str((x + 1)^2)
    /// p = x^2 + 2*x + 1
    /// >>> crt.str((crt.x + 1) ** 2)
    /// 'x^2 + 2*x + 1'
    fn str(m, value: Value) {
        value.expand(m.ctx)?;
        if let Value::Int(word) = value { show::digits(word) } else { show::to_string(Plain(&value), m.ctx)?.into() }
    }

    /// The name of a value's kind.
    /// : any -> string
    /// > map([1, x, 1--2, K4(1, 2, 3, 4)], kind)
    /// ["number", "polynomial", "edge", "tree"]
    /// >>> crt.kind(crt.K4(1, 2, 3, 4))
    /// 'tree'
    fn kind(_, value: Value) { value.kind() }

    /// The number of items in a list or a map, of characters in a string, or of edges in a graph.
    /// : any -> int
    /// > len([4, 5, 6])
    /// 3
    /// >>> crt.len([4, 5, 6])
    /// 3
    fn len(m, value: Value) {
        match &value {
            Value::List(list) => list.len(),
            Value::Map(map) => map.len(),
            Value::String(text) => text.characters(),
            Value::Graph(graph) => graph.merged(m.ctx)?.edges().len(),
            _ => return Err(convert::expected("a list, a map, a string or a graph", &value).argument(0)),
        }
    }

    /// Calls a function of no arguments and gives its value. The time that it took goes to standard error.
    /// : function -> any
    /// > time(() => 2^10)
    /// 1024
    /// >>> crt.time(lambda: 2**10)
    /// 1024
    fn time(m, f: Function) {
        let start = Instant::now();
        let value = m.call(&f, [])?;
        value.expand(m.ctx)?;
        m.ctx.notice(&format!("time: {:.3} s", start.elapsed().as_secs_f64()));
        value
    }

    /// The greatest integer that is at most a number or a root.
    /// : real -> int
    /// > floor(-7/2)
    /// -4
    /// >>> crt.floor(-3.5)
    /// -4
    fn floor(m, r: Value) {
        match &r {
            Value::Root(root) => root.floor().into(),
            _ => m.convert::<BigRational>(&r).map_err(|error| error.argument(0))?.floor(),
        }
    }

    /// Describes a function, given itself or its name, with an example; or an operator or a keyword, given in quotes.
    /// With no argument, lists them all.
    /// : function | string -> nothing
    /// > help(len)
    /// len(value)
    ///   The number of items in a list or a map, of characters in a string, or of edges in a graph.
    ///   > len([4, 5, 6])
    ///   3
    /// >>> crt.help("terms")
    /// terms(p)
    /// ...
    fn help(m, name: Option<Value>) {
        let text = match name {
            None => index(|_| true),
            Some(name @ (Value::String(_) | Value::Function(_))) => page(&Plain(&name).to_string())?,
            Some(other) => return Err(convert::expected("a function, or a name in quotes", &other).argument(0)),
        };
        m.write(text)?
    }
}

/// The help on a name or a topic.
fn page(name: &str) -> Result<String> {
    let text = match library::position(name) {
        Some(position) => library::record(position).to_string(),
        None => glossary::find(name).unwrap_or_else(|| index(|topic| topic == name)),
    };
    if text.is_empty() {
        let names = library::records().map(|record| record.name).chain(glossary::spellings());
        return Err(Error::new(format!("there is no help on `{name}`"))
            .help("`help()` lists every name")
            .suggest(name, names));
    }
    Ok(text)
}

/// The names under each wanted topic, wrapped for a terminal.
fn index(wanted: impl Fn(&str) -> bool) -> String {
    const WIDTH: usize = 78;
    let mut topics = BTreeMap::<_, String>::new();
    let syntax = glossary::spellings().filter(|spelling| !spelling.contains(' ')).map(|spelling| ("syntax", spelling));
    for (topic, name) in library::records().map(|it| (it.topic, it.name)).chain(syntax).filter(|it| wanted(it.0)) {
        let text = topics.entry(topic).or_insert_with(|| format!("{topic}:\n "));
        let full = text.rsplit('\n').next().is_some_and(|line| line.len() + name.len() >= WIDTH);
        text.extend([if full { "\n  " } else { " " }, name]);
    }
    topics.into_values().map(|text| text + "\n").collect()
}
