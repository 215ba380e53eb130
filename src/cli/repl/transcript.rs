//! The inputs that succeeded, as a script that does the same.

use std::io;
use std::path::{Path, PathBuf};

use super::tokens::{Kind, code, tokens};
use crate::base::atomic;
use crate::lang::Value;

#[derive(Default)]
pub struct Transcript(Vec<Input>);

enum Input {
    /// `answer` is where the expression starts whose value became `ans`.
    Typed {
        text: String,
        answer: Option<usize>,
    },
    Loaded {
        path: PathBuf,
        text: String,
    },
}

impl Transcript {
    pub fn push(&mut self, text: String, answer: Option<usize>) {
        self.0.push(Input::Typed { text, answer });
    }

    pub fn load(&mut self, path: &Path, text: &str) {
        self.0.push(Input::Loaded { path: path.to_owned(), text: text.to_owned() });
    }

    /// Replaces the file at `path` by the script, or leaves it as it was.
    pub fn save(&self, path: &Path) -> io::Result<()> {
        atomic::write(path, |out| out.write_all(self.script(&folder_of(path)).as_bytes()))
    }

    /// The text of a script in `folder`. A loaded file is copied in, since it may have been changed and loaded again,
    /// or be the very file that is written.
    fn script(&self, folder: &Path) -> String {
        let uses_ans = self.0.iter().any(|(Input::Typed { text, .. } | Input::Loaded { text, .. })| {
            code(text).any(|token| token.text == "ans")
        });
        let parts = self.0.iter().map(|entry| {
            let (text, home) = match entry {
                Input::Typed { text, answer: Some(at) } if uses_ans || could_continue(&text[*at..]) => {
                    (format!("{}let ans = {}", &text[..*at], &text[*at..]), folder_of(Path::new("")))
                }
                Input::Typed { text, .. } => (text.clone(), folder_of(Path::new(""))),
                Input::Loaded { path, text } => (text.clone(), folder_of(path)),
            };
            let text = if home == folder { text } else { with_imports_from(&home, &text) };
            let separator = if could_continue(&text) { ";" } else { "" };
            format!("{separator}{}\n", text.trim_end())
        });
        parts.collect()
    }
}

/// Whether `text` starts as more of the line above could. A script refuses to drop the value of such a line.
fn could_continue(text: &str) -> bool {
    code(text).next().is_some_and(|token| token.text.starts_with(['-', '(', '[']))
}

/// The absolute folder of a file; the working directory for an empty path.
fn folder_of(file: &Path) -> PathBuf {
    let folder = Path::new(".").join(file.parent().unwrap_or(file));
    folder.canonicalize().unwrap_or(folder)
}

/// `text` with each import made relative to `home`.
fn with_imports_from(home: &Path, text: &str) -> String {
    let mut last = "";
    let pieces = tokens(text).map(|token| {
        let is_path = last == "import" && token.kind == Kind::String;
        if token.kind != Kind::Space {
            last = token.text;
        }
        if !is_path {
            return token.text.to_owned();
        }
        let inner = &token.text[1..token.text.len() - 1];
        let inner = if token.text.starts_with('"') { inner.replace("\\\\", "\\") } else { inner.to_owned() };
        Value::from(home.join(inner).display().to_string()).to_string()
    });
    pieces.collect()
}
