//! Nested data as Python, MATLAB, Mathematica, Graphviz and crt write it: brackets, words, strings, edges and keys.
//!
//! Numbers stay text, so none is rounded, and each item knows its line.

use std::borrow::Cow;

use super::guard::guarded;
use super::header::is_heading;
use super::number::{is_number, is_plain_whole, whole};
use super::{Result, comment, fault, has_letter, is_blank, pace, quoted, trim};
use crate::base::{Context, quote};

/// The head of a graph as crt prints it.
pub const OWN_GRAPH: &str = "graph{";
const MAX_NESTING: usize = 100;
/// The most lines of titles above the data.
const MAX_TITLES: usize = 20;
const MAX_HEADING: usize = 100;
const JOINTS: [&str; 6] = ["--", "<->", "->", "\\[UndirectedEdge]", "\u{f3d4}", "↔"];
/// The words of statements and sentences that hold data, such as PyRigi's `Graph with vertices […] and edges […]`.
const STRAY_WORDS: [&str; 8] = ["let", "strict", "Graph", "with", "vertices", "and", "edges", "const"];

pub struct Item<'a> {
    pub line: usize,
    pub form: Form<'a>,
}

pub enum Form<'a> {
    /// A number or a bare name.
    Word(Cow<'a, str>),
    Text(Cow<'a, str>),
    /// What stands in brackets, after a `head` such as `graph`, which may be empty.
    Group {
        head: &'a str,
        open: char,
        items: Vec<Item<'a>>,
    },
    /// `1--2--3`.
    Chain(Vec<Item<'a>>),
    /// `key: value` or `key = value`.
    Entry(Box<[Item<'a>; 2]>),
}

impl<'a> Item<'a> {
    pub(super) fn text(line: usize, text: impl Into<Cow<'a, str>>) -> Self {
        Self { line, form: Form::Text(text.into()) }
    }

    pub(super) fn list(line: usize, items: Vec<Self>) -> Self {
        Self { line, form: Form::Group { head: "", open: '[', items } }
    }

    pub(super) fn keyed(self, key: impl Into<Cow<'a, str>>) -> Self {
        Self { line: self.line, form: Form::Entry(Box::new([Self::text(self.line, key), self])) }
    }

    pub(super) fn scalar(&self) -> Option<&str> {
        match &self.form {
            Form::Word(text) | Form::Text(text) => Some(text),
            Form::Group { head, items, .. } if head.starts_with("np.") && items.len() == 1 => items[0].scalar(),
            _ => None,
        }
    }

    /// The label that a key is. Quotes make it a name, unless it is a whole number, which JSON must quote too.
    pub(super) fn label(&self) -> Option<Cow<'_, str>> {
        match &self.form {
            Form::Text(text) if !is_plain_whole(text) && whole(text).is_none() => Some(guarded(text)),
            _ => self.scalar().map(Cow::from),
        }
    }

    /// What is in the brackets, without a call such as `array(…)` around them.
    pub(super) fn items(&self) -> Option<&[Self]> {
        match &self.form {
            Form::Group { head, items, .. } => match &items[..] {
                _ if self.scalar().is_some() => None,
                [only] if !head.is_empty() => only.items().or(Some(items)),
                _ => Some(items),
            },
            _ => None,
        }
    }

    pub(super) fn entry(&self) -> Option<&[Self; 2]> {
        if let Form::Entry(entry) = &self.form { Some(entry) } else { None }
    }

    /// The value that a map gives to the first of `keys` that it has.
    pub(super) fn field(&self, keys: &[&str]) -> Option<&Self> {
        let entries = || self.items().unwrap_or_default().iter().map_while(Self::entry);
        let is_key = |item: &Self, key: &str| item.scalar().is_some_and(|text| text.eq_ignore_ascii_case(key));
        keys.iter().find_map(|key| entries().find(|entry| is_key(&entry[0], key))).map(|entry| &entry[1])
    }

    /// The items in the brackets, if all are words or strings.
    pub(super) fn scalars(&self) -> Option<Vec<&str>> {
        self.items()?.iter().map(Self::scalar).collect()
    }
}

/// The values in a text that consists of values in brackets, perhaps under a title or assigned to names.
pub(super) fn document<'a>(text: &'a str, ctx: &'a Context) -> Result<Option<Vec<Item<'a>>>> {
    let (mut rest, mut titles) = (text, 0);
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        if begins_value(trim(line)) && comment(line).is_none() {
            return Parser { rest, line: number, count: 0, ctx }.document();
        } else if comment(line).is_none() && !trim(line).is_empty() {
            titles += 1;
            if titles > MAX_TITLES || !is_title(line) {
                break;
            }
        }
        rest = &rest[line.len()..];
    }
    Ok(None)
}

/// Whether `line` is words, and too few numbers to be data.
pub(super) fn is_title(line: &str) -> bool {
    let cells = || trim(line).split([' ', ',', ';', '\t']).filter(|cell| !cell.is_empty());
    is_heading(trim(line))
        || has_letter(line) && cells().filter(|cell| is_number(cell)).count() <= usize::from(cells().count() > 2)
}

/// The items on a line, whatever they are.
pub fn items<'a>(text: &'a str, line: usize, ctx: &'a Context) -> Result<Vec<Item<'a>>> {
    Parser { rest: text, line, count: 0, ctx }.sequence(None, 0)
}

/// Refuses a bracket on `line` that is inside too many others.
pub(super) fn ensure_shallow(depth: usize, line: usize) -> Result<()> {
    if depth < MAX_NESTING {
        Ok(())
    } else {
        Err(fault(line, format!("the nesting is past the limit of {MAX_NESTING}")))
    }
}

fn begins_value(line: &str) -> bool {
    let Some(before) = line.find(['[', '(', '{']).map(|at| line[..at].trim_end()) else { return false };
    let head = before.rsplit('=').next().unwrap_or(before).trim().to_lowercase();
    let is_call = ["graph", "array", "matrix", "view"].iter().any(|word| head.contains(word))
        && !head.contains([' ', ',', ';', '\t']);
    let is_dot = (head.starts_with("graph ") || head.starts_with("strict graph"))
        && line[before.len()..].trim_start().starts_with('{');
    head.is_empty() || is_call || is_dot || head == "graph with vertices"
}

struct Parser<'a> {
    rest: &'a str,
    line: usize,
    count: usize,
    ctx: &'a Context,
}

impl<'a> Parser<'a> {
    fn document(mut self) -> Result<Option<Vec<Item<'a>>>> {
        let (mut values, mut is_sentence) = (Vec::new(), false);
        loop {
            while self.eat(",") || self.eat(";") {}
            if self.rest.is_empty() {
                return Ok(Some(values));
            }
            // Only a short line can be a heading, and a long one may hold a great many values.
            let end = self.rest.bytes().take(MAX_HEADING).position(|byte| byte == b'\n');
            if let Some(end) =
                end.filter(|&end| !self.rest[..end].contains(['[', '(', '{']) && is_heading(&self.rest[..end]))
            {
                self.pass(end);
                continue;
            }
            let mut item = self.entry(0)?;
            if let Form::Entry(entry) = item.form {
                let [key, value] = *entry;
                if key.scalar().is_none() {
                    return Ok(None);
                }
                item = value;
            }
            match &item.form {
                Form::Word(word) if STRAY_WORDS.contains(&&**word) => is_sentence = word == "edges",
                Form::Group { .. } => match values.pop_if(|_| std::mem::take(&mut is_sentence)) {
                    Some(vertices) => {
                        values.push(Item::list(item.line, vec![Item::keyed(vertices, "vertices"), item.keyed("edges")]))
                    }
                    None => values.push(item),
                },
                // This is a table whose rows begin with a bracket.
                _ => return Ok(None),
            }
        }
    }

    fn pass(&mut self, length: usize) {
        self.line += self.rest[..length].bytes().filter(|&byte| byte == b'\n').count();
        self.rest = &self.rest[length..];
    }

    /// Passes blanks and comments.
    fn skip(&mut self) {
        loop {
            self.pass(self.rest.len() - self.rest.trim_start_matches(is_blank).len());
            let end = match self.rest.as_bytes() {
                [b'(', b'*', ..] => self.rest.find("*)").map(|at| at + 2),
                [b'#' | b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => self.rest.find('\n'),
                _ => return,
            };
            self.pass(end.unwrap_or(self.rest.len()));
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    /// The items up to the bracket that closes one opened on a line. Semicolons make rows, as in `[1 2; 3 4]`.
    fn sequence(&mut self, close: Option<(&str, usize)>, depth: usize) -> Result<Vec<Item<'a>>> {
        let (mut rows, mut items) = (Vec::new(), Vec::<Item>::new());
        let (mut has_comma, mut is_parted, mut unparted) = (false, true, None);
        loop {
            if self.eat(",") {
                (has_comma, is_parted) = (true, true);
            } else if self.eat(";") {
                is_parted = true;
                if close.is_some_and(|close| close.0 == "]") && !items.is_empty() {
                    rows.push(Item::list(items[0].line, std::mem::take(&mut items)));
                }
            } else if close.map_or(self.rest.is_empty(), |close| self.eat(close.0)) {
                break;
            } else if let Some((_, line)) = close.filter(|_| self.rest.is_empty()) {
                return Err(fault(line, "a bracket is not closed"));
            } else {
                let item = self.entry(depth)?;
                if !std::mem::take(&mut is_parted) && matches!(item.form, Form::Word(_)) {
                    unparted = unparted.or(Some(item.line));
                }
                items.push(item);
            }
        }
        if let Some(line) = unparted.filter(|_| has_comma && close.is_some()) {
            return Err(fault(line, "a comma is missing, or a number has a blank in it"));
        } else if !rows.is_empty() && !items.is_empty() {
            rows.push(Item::list(items[0].line, std::mem::take(&mut items)));
        }
        let mut items = if rows.is_empty() { items } else { rows };
        items.shrink_to_fit();
        Ok(items)
    }

    fn entry(&mut self, depth: usize) -> Result<Item<'a>> {
        let key = self.chain(depth)?;
        if !(self.eat(":=") || self.eat(":") || self.eat("=")) {
            return Ok(key);
        }
        Ok(Item { line: key.line, form: Form::Entry(Box::new([key, self.chain(depth)?])) })
    }

    fn chain(&mut self, depth: usize) -> Result<Item<'a>> {
        let first = self.value(depth)?;
        self.skip();
        if !JOINTS.iter().any(|joint| self.rest.starts_with(joint)) {
            return Ok(first);
        }
        let (line, mut links) = (first.line, Vec::with_capacity(2));
        links.push(first);
        while JOINTS.iter().any(|joint| self.eat(joint)) {
            links.push(self.value(depth)?);
        }
        Ok(Item { line, form: Form::Chain(links) })
    }

    fn value(&mut self, depth: usize) -> Result<Item<'a>> {
        self.skip();
        self.count += 1;
        pace(self.count, self.ctx)?;
        let line = self.line;
        if let Some(quote) = self.rest.chars().next().filter(|c| matches!(c, '"' | '\'')) {
            return Ok(Item::text(line, self.string(quote)?));
        }
        let head = self.word();
        // Graphviz has a blank before the brace.
        let head = if head == "graph" && self.rest.starts_with('{') { OWN_GRAPH } else { head };
        if head == "graph" {
            // Graphviz may name its graph.
            let after_name = self.rest.trim_start_matches(|c: char| c.is_alphanumeric() || " _\"".contains(c));
            self.rest = if after_name.starts_with('{') { after_name } else { self.rest };
        }
        let brackets = [('[', "]"), ('(', ")"), ('{', "}")];
        let form = match brackets.into_iter().find(|pair| self.rest.starts_with(pair.0) && !is_number(head)) {
            Some((open, close)) => {
                ensure_shallow(depth, line)?;
                self.pass(1);
                Form::Group { head, open, items: self.sequence(Some((close, line)), depth + 1)? }
            }
            None if head.is_empty() => {
                let found = self.rest.lines().next().map_or("the end of the file".into(), quoted);
                return Err(fault(
                    line - usize::from(self.rest.is_empty() && line > 1),
                    format!("expected a value, found {found}"),
                ));
            }
            None => {
                // Mathematica breaks a long number with a backslash.
                let mut word = Cow::from(head);
                while self.rest.starts_with("\\\n") {
                    self.pass(2);
                    word.to_mut().push_str(self.word());
                }
                Form::Word(word)
            }
        };
        Ok(Item { line, form })
    }

    fn word(&mut self) -> &'a str {
        let ends_at = |at: usize, c: char| match c {
            '0'..='9' | 'a'..='z' | '.' => false,
            _ => {
                is_blank(c)
                    || ",;:=()[]{}\"'#\\".contains(c)
                    || JOINTS.iter().any(|joint| self.rest[at..].starts_with(joint))
            }
        };
        let end = self.rest.char_indices().find(|&(at, c)| ends_at(at, c)).map_or(self.rest.len(), |found| found.0);
        let word;
        (word, self.rest) = self.rest.split_at(end);
        word
    }

    fn string(&mut self, quote: char) -> Result<Cow<'a, str>> {
        let mut is_escaped = false;
        let closes = |c: char| {
            !std::mem::replace(&mut is_escaped, false) && {
                is_escaped = c == '\\';
                c == quote
            } || c == '\n'
        };
        let end = self.rest[1..].find(closes).map(|at| at + 1).filter(|&end| self.rest[end..].starts_with(quote));
        let whole;
        (whole, self.rest) =
            self.rest.split_at(end.ok_or_else(|| fault(self.line, "a quotation mark is not closed"))? + 1);
        let inside = &whole[1..whole.len() - 1];
        if !inside.contains('\\') {
            return Ok(inside.into());
        }
        let as_json = serde_json::from_str::<String>(whole).ok();
        let as_crt = || quote::unescaped(inside).ok().filter(|_| quote == '"');
        Ok(as_json.or_else(as_crt).unwrap_or_else(|| inside.replace("\\\\", "\\").replace("\\'", "'")).into())
    }
}
