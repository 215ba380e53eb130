//! The inputs that start with a colon.

use super::{Repl, Stop, paths};
use crate::lang::{Source, glossary};

pub struct Command {
    pub name: &'static str,
    /// What follows the name, in square brackets if it may be left out.
    parameter: &'static str,
    description: &'static str,
    run: fn(&mut Repl, &str) -> Result<(), Stop>,
}

pub const COMMANDS: &[Command] = &[
    Command {
        name: ":help",
        parameter: "[NAME]",
        description: "shows this, or describes a function, an operator or a keyword",
        run: help,
    },
    Command { name: ":load", parameter: "FILE", description: "runs a script and keeps its names", run: load },
    Command {
        name: ":save",
        parameter: "FILE",
        description: "writes the inputs that succeeded as a script",
        run: save,
    },
    Command { name: ":vars", parameter: "", description: "lists the variables", run: vars },
    Command { name: ":reset", parameter: "", description: "forgets the variables and the inputs", run: reset },
    Command { name: ":quit", parameter: "", description: "leaves, as Ctrl-D does", run: |_, _| Err(Stop::Quit) },
];

/// The command that `name` spells in full or starts.
fn find(name: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.name.starts_with(name))
}

/// What follows the command in `input`, if that is to be a file.
pub fn file_argument(input: &str) -> Option<&str> {
    let (name, argument) = input.split_once(char::is_whitespace)?;
    (find(name)?.parameter == "FILE").then(|| argument.trim_start())
}

/// Runs the command that `input` names in full, or by a start such as `:q`.
pub fn run(repl: &mut Repl, input: &str) -> Result<(), Stop> {
    let (name, argument) = input.split_once(char::is_whitespace).unwrap_or((input, ""));
    let Some(command) = find(name) else {
        return Err(Stop::Mistake(format!("there is no command `{name}`; `:help` lists them")));
    };
    let Command { name, parameter, run, .. } = command;
    match (argument.trim(), *parameter) {
        ("", "FILE") => Err(Stop::Mistake(format!("`{name}` needs a file: `{name} work.crt`"))),
        (argument, "") if !argument.is_empty() => Err(Stop::Mistake(format!("nothing may follow `{name}`"))),
        (argument, _) => run(repl, argument),
    }
}

/// The call that is meant by `help` of an operator or a keyword without quotes.
pub fn asked_help(input: &str) -> Option<String> {
    let rest = input.strip_prefix("help")?;
    let word = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'))?.trim();
    glossary::find(word).map(|_| format!("help({word:?})"))
}

fn help(repl: &mut Repl, name: &str) -> Result<(), Stop> {
    if !name.is_empty() {
        return repl.run(Source::new("input", &format!("help({name:?})")));
    }
    let mut text = String::from(
        "Type a statement, such as  K4(1,2,3,5) cres K4(1,3,4,5) on 1--3  and then  poly(ans).\n\
         `ans` is the last value shown, and print(ans) writes it in full.\n\
         help() lists the functions, and help(poly) describes one with an example.\n\
         Tab completes a name. Ctrl-C stops a computation and keeps the variables.\n\n",
    );
    for Command { name, parameter, description, .. } in COMMANDS {
        text += &format!("  {:14}{description}\n", format!("{name} {parameter}"));
    }
    super::show(&text)
}

fn load(repl: &mut Repl, file: &str) -> Result<(), Stop> {
    let path = paths::of_argument(file);
    let source = Source::open(&path).map_err(|fault| Stop::Mistake(format!("cannot read {file}: {fault}")))?;
    repl.run(source.clone())?;
    repl.transcript.load(&path, source.text());
    repl.subject = None;
    Ok(())
}

fn save(repl: &mut Repl, file: &str) -> Result<(), Stop> {
    let path = paths::of_argument(file);
    let written = repl.session.ensure_not_imported(&path).and_then(|()| repl.transcript.save(&path));
    written.map_err(|fault| Stop::Mistake(format!("cannot write {file}: {fault}")))?;
    super::show(&format!("saved {file}\n"))
}

fn vars(repl: &mut Repl, _: &str) -> Result<(), Stop> {
    let variables = repl.session.variables().filter(|&(name, value)| name != "args" || value.line(repl.ctx) != "[]");
    let lines = variables.map(|(name, value)| format!("{name}: {} = {}\n", value.kind(), value.line(repl.ctx)));
    let text: String = lines.collect();
    super::show(if text.is_empty() { "no variables\n" } else { &text })
}

fn reset(repl: &mut Repl, _: &str) -> Result<(), Stop> {
    repl.session.reset();
    (repl.transcript, repl.subject) = Default::default();
    Ok(())
}
