//! The line editor: completion, colours, input over several lines, and the saved history.

use std::borrow::Cow;
use std::path::PathBuf;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Helper, Result};

use super::command::asked_help;
use super::command::{COMMANDS, file_argument};
use super::paths::Spelling;
use super::tokens::{KEYWORDS, Kind, is_unfinished, tokens};
use crate::cli::{is_coloured, report};
use crate::lang::library;

/// The inputs that the history keeps.
const HISTORY: usize = 5000;

/// Reads inputs from the terminal.
pub struct Editor {
    lines: rustyline::Editor<Language, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new() -> Result<Self> {
        let config = Config::builder()
            .max_history_size(HISTORY)?
            .completion_type(CompletionType::List)
            .color_mode(if is_coloured(&std::io::stdout()) { ColorMode::Enabled } else { ColorMode::Disabled });
        let mut lines = rustyline::Editor::with_config(config.build())?;
        let history = match std::env::var_os("CRT_HISTORY") {
            Some(path) => (!path.is_empty()).then(|| path.into()),
            None => dirs::data_dir().map(|folder| folder.join("crt").join("history")),
        };
        if let Some(path) = &history {
            // There is no file at first, and any other fault is reported when the first input is saved.
            let _ = lines.load_history(path);
        }
        Ok(Self { lines, history })
    }

    /// The next input, with the user's `variables` among its completions.
    pub fn read(&mut self, variables: Vec<String>) -> Result<String> {
        self.lines.set_helper(Some(Language { variables }));
        let input = self.lines.readline("crt> ")?;
        if self.lines.add_history_entry(input.trim_end())?
            && let Some(path) = &self.history
        {
            let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
            if let Err(fault) = folder.map_err(Into::into).and_then(|()| self.lines.append_history(path)) {
                report(format_args!("warning: the history is not being saved to {}: {fault}\n", path.display()));
                self.history = None;
            }
        }
        Ok(input)
    }
}

/// What the editor knows of the language.
struct Language {
    variables: Vec<String>,
}

impl Helper for Language {}

impl Hinter for Language {
    type Hint = String;
}

impl Validator for Language {
    fn validate(&self, ctx: &mut ValidationContext) -> Result<ValidationResult> {
        let input = ctx.input().trim();
        let more = !input.starts_with(':') && asked_help(input).is_none() && is_unfinished(ctx.input());
        Ok(if more { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Completer for Language {
    type Candidate = Pair;

    fn complete(&self, line: &str, at: usize, _: &Context) -> Result<(usize, Vec<Pair>)> {
        let before = line[..at].trim_start();
        let last = tokens(before).last();
        let in_string = last.filter(|token| token.kind == Kind::OpenString).map(|token| {
            (if token.text.starts_with('"') { Spelling::Escaped } else { Spelling::Verbatim }, &token.text[1..])
        });
        if let Some((spelling, text)) = file_argument(before).map(Spelling::of_argument).or(in_string) {
            let is_open = before.ends_with(text);
            return Ok(if is_open { (at - text.len(), spelling.complete(text)) } else { (at, vec![]) });
        }
        let (start, mut names): (_, Vec<&str>) = if before.starts_with(':') && !before.contains(' ') {
            (before, COMMANDS.iter().map(|command| command.name).collect())
        } else if let Some(word) = last.filter(|token| token.kind == Kind::Word) {
            let known = self.variables.iter().map(String::as_str).chain(KEYWORDS.iter().copied());
            (word.text, known.chain(library::records().map(|record| record.name)).collect())
        } else {
            return Ok((at, vec![]));
        };
        names.retain(|name| name.starts_with(start));
        names.sort_unstable();
        names.dedup();
        let pairs = names.into_iter().map(|name| Pair { display: name.into(), replacement: name.into() });
        Ok((at - start.len(), pairs.collect()))
    }
}

impl Highlighter for Language {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        if line.trim_start().starts_with(':') {
            return line.into();
        }
        let painted = tokens(line).map(|token| {
            let colour = match token.kind {
                Kind::Comment => 90,
                Kind::String | Kind::OpenString => 32,
                Kind::Number => 33,
                Kind::Word if KEYWORDS.contains(&token.text) => 35,
                Kind::Word if library::records().any(|record| record.name == token.text) => 36,
                _ => return token.text.to_owned(),
            };
            format!("\x1b[{colour}m{}\x1b[0m", token.text)
        });
        painted.collect::<String>().into()
    }

    /// Any character can change the colour of its word.
    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}
