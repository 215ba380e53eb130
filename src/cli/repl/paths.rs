//! Paths at the prompt: how a command's argument spells one, and how Tab completes it there or in a string.

use std::path::{Path, PathBuf, is_separator};

use rustyline::completion::Pair;

/// The place in which a path is typed, which decides how its characters are spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// After `:load` or `:save`, where a backslash may come before a space or a punctuation mark, as in a shell.
    Bare,
    /// Between quotes that take no escapes.
    Verbatim,
    /// In a string of the language in double quotes.
    Escaped,
}

impl Spelling {
    /// The spelling of a command's `argument`, and its text without any quotes.
    pub fn of_argument(argument: &str) -> (Self, &str) {
        let unquoted = |quote: char| argument.strip_prefix(quote).map(|text| text.trim_end_matches(quote));
        ['"', '\''].into_iter().find_map(unquoted).map_or((Self::Bare, argument), |text| (Self::Verbatim, text))
    }

    /// Whether a backslash before `c` stands for nothing.
    fn escapes(self, c: char) -> bool {
        match self {
            Self::Bare => c == ' ' || (c.is_ascii_punctuation() && !is_separator('\\')),
            Self::Verbatim => false,
            Self::Escaped => matches!(c, '"' | '\\'),
        }
    }

    /// The path that `text` spells, with `~/` for the home folder.
    pub fn read(self, text: &str) -> String {
        let home = text.strip_prefix("~/").zip(dirs::home_dir());
        let (mut path, text) = home.map_or((String::new(), text), |(rest, home)| (folder_name(&home), rest));
        let mut characters = text.chars().peekable();
        while let Some(c) = characters.next() {
            path.push(characters.next_if(|&next| c == '\\' && self.escapes(next)).unwrap_or(c));
        }
        path
    }

    /// The text that spells `path`.
    fn write(self, path: &str) -> String {
        let needs_escape = |at, c| self.escapes(c) && (matches!(c, ' ' | '"' | '\'' | '\\') || (at, c) == (0, '~'));
        path.char_indices().flat_map(|(at, c)| needs_escape(at, c).then_some('\\').into_iter().chain([c])).collect()
    }

    /// The paths that start as `text` does. The home folder is written out, since a string does not know `~`.
    pub fn complete(self, text: &str) -> Vec<Pair> {
        let typed = self.read(text);
        let (folder, start) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
        let entries = std::fs::read_dir(if folder.is_empty() { "." } else { folder }).into_iter().flatten().flatten();
        let pair = |entry: std::fs::DirEntry| {
            let name = entry.file_name().into_string().ok().filter(|name| name.starts_with(start))?;
            let display = if entry.path().is_dir() { folder_name(name.as_ref()) } else { name };
            Some(Pair { replacement: self.write(&format!("{folder}{display}")), display })
        };
        let mut pairs: Vec<Pair> = entries.filter_map(pair).collect();
        pairs.sort_by(|a, b| a.display.cmp(&b.display));
        pairs
    }
}

/// The path of a folder, ending in a separator.
fn folder_name(folder: &Path) -> String {
    folder.join("").to_string_lossy().into_owned()
}

/// The path that a command's `argument` spells.
pub fn of_argument(argument: &str) -> PathBuf {
    let (spelling, text) = Spelling::of_argument(argument);
    spelling.read(text).into()
}
