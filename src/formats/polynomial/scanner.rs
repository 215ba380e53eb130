//! A stream of text with a little look-ahead, which knows the line, the comments of each system, and numbers.

use std::io::BufRead;

use num_bigint::BigInt;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::names::{self, STANDS_FOR};
use super::{FileError, Result, System};
use crate::base::{Context, quote, text};
use crate::formats::digits::integer;
use crate::poly::Var;
use crate::vertex::{MAX_LABEL, Vertex};

/// The most variables in one file.
pub const MAX_VARIABLES: usize = 100_000;
/// The most digits in a number, and the greatest power of ten.
const MAX_DIGITS: usize = 1_300_000;
/// The most bytes in a name.
const MAX_NAME: usize = 4096;
/// The most bytes in a vertex's name with its escapes, and in a comment that is looked at.
const MAX_QUOTED: usize = 8 * MAX_LABEL;
const MAX_COMMENT: usize = 3 * MAX_QUOTED;
/// The digits, then the minus, and the bytes with which they begin.
const SUPERSCRIPTS: [&str; 11] = ["⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻"];
const SUPERSCRIPT_STARTS: [u8; 2] = [0xc2, 0xe2];

/// Whether a place in a line is between double quotes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Quoting {
    Outside,
    Inside,
    AfterBackslash,
}

impl Quoting {
    fn after(self, character: char) -> Self {
        match (self, character) {
            (_, '\n' | '\r') | (Self::Inside, '"') => Self::Outside,
            (Self::Outside, '"') | (Self::AfterBackslash, _) => Self::Inside,
            (Self::Inside, '\\') => Self::AfterBackslash,
            _ => self,
        }
    }
}

pub struct Scanner<'a> {
    input: &'a mut dyn BufRead,
    buffer: Vec<u8>,
    at: usize,
    /// Where the end of the buffer lies.
    quoting: Quoting,
    after_return: bool,
    /// What ended the input early. From then on the text seems to be over, and this replaces any other fault.
    failure: Option<FileError>,
    pub line: u64,
    pub system: System,
    pub ctx: &'a Context,
    /// The variables that comments say the file's names stand for.
    pub restored: FxHashMap<String, Var>,
}

impl<'a> Scanner<'a> {
    pub fn new(input: &'a mut dyn BufRead, system: System, ctx: &'a Context) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            at: 0,
            quoting: Quoting::Outside,
            after_return: false,
            failure: None,
            line: 1,
            system,
            ctx,
            restored: FxHashMap::default(),
        }
    }

    /// `outcome`, unless the input failed on the way.
    pub fn conclude<T>(&mut self, outcome: Result<T>) -> Result<T> {
        self.failure.take().map_or(outcome, Err)
    }

    pub fn fail<T>(&self, fault: impl Into<String>) -> Result<T> {
        Err(FileError::Syntax { line: self.line, fault: fault.into() })
    }

    pub fn expected<T>(&mut self, wanted: &str) -> Result<T> {
        let ahead = String::from_utf8_lossy(self.ahead(60)).into_owned();
        let shown: String = ahead.chars().take_while(|c| !c.is_control()).take(20).collect();
        match ahead.chars().next() {
            None => self.fail(format!("expected {wanted}, found the end of the file")),
            Some(first) if shown.is_empty() => self.fail(format!("expected {wanted}, found {first:?}")),
            _ => self.fail(format!("expected {wanted}, found `{shown}`")),
        }
    }

    /// The next `count` bytes, or as many as there are.
    #[inline]
    pub fn ahead(&mut self, count: usize) -> &[u8] {
        if self.at + count > self.buffer.len() && self.failure.is_none() {
            self.failure = self.refill(count).err();
        }
        &self.buffer[self.at..self.buffer.len().min(self.at + count)]
    }

    #[cold]
    fn refill(&mut self, count: usize) -> Result<()> {
        while self.at + count > self.buffer.len() {
            self.ctx.check()?;
            let block = self.input.fill_buf()?;
            if block.is_empty() {
                break;
            }
            self.buffer.drain(..std::mem::take(&mut self.at));
            let start = self.buffer.len();
            if block.is_ascii() && self.quoting == Quoting::Outside && !block.contains(&b'"') {
                self.buffer.extend_from_slice(block);
            } else {
                // Text from a typeset page has its own minus, times and space. A name in quotes stays as it is.
                let plain = |c: char| match c {
                    '−' | '–' | '‐' | '‑' | '－' => '-',
                    '·' | '×' | '⋅' | '∗' | '∙' => '*',
                    _ if c == '\u{feff}' || (c.is_whitespace() && !c.is_ascii()) => ' ',
                    _ => c,
                };
                for character in String::from_utf8_lossy(block).chars() {
                    self.quoting = self.quoting.after(character);
                    let character = if self.quoting == Quoting::Outside { plain(character) } else { character };
                    self.buffer.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                }
            }
            let length = block.len();
            self.input.consume(length);
            self.settle_lines(start)?;
        }
        Ok(())
    }

    /// Ends each line of the buffer from `start` on in a bare line feed. A zero byte, which would pass for the end of
    /// the text, is refused.
    fn settle_lines(&mut self, start: usize) -> Result<()> {
        if self.after_return || self.buffer[start..].contains(&b'\r') {
            for byte in self.buffer.split_off(start) {
                if !(self.after_return && byte == b'\n') {
                    self.buffer.push(if byte == b'\r' { b'\n' } else { byte });
                }
                self.after_return = byte == b'\r';
            }
        }
        if !self.buffer[start..].contains(&0) {
            return Ok(());
        }
        let text = self.buffer[self.at..].iter().take_while(|&&byte| byte != 0);
        let line = self.line + text.filter(|&&byte| byte == b'\n').count() as u64;
        Err(FileError::Syntax { line, fault: format!("it {}", text::NOT_TEXT) })
    }

    /// The next byte, or 0 at the end. A backslash joins its line to the next, even within a number.
    #[inline]
    pub fn peek(&mut self) -> u8 {
        loop {
            match *self.ahead(2) {
                [b'\\', b'\n'] => self.skip(2),
                [byte, ..] => return byte,
                [] => return 0,
            }
        }
    }

    /// Passes `count` bytes that have been looked at.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.at += count;
        self.line += u64::from(self.buffer[self.at - 1] == b'\n');
    }

    pub fn starts_with(&mut self, text: &str) -> bool {
        self.ahead(text.len()) == text.as_bytes()
    }

    /// Passes spaces and comments, and gives the next byte.
    #[inline]
    pub fn next(&mut self) -> Result<u8> {
        loop {
            match self.peek() {
                b' ' | b'\t' | b'\n' | 0x0c => self.skip(1),
                b'#' | b'/' | b'\\' | b'-' | b'(' if self.comment(false)? => {}
                byte => return Ok(byte),
            }
        }
    }

    /// Passes `byte` if it is next.
    #[inline]
    pub fn eat(&mut self, byte: u8) -> Result<bool> {
        let is_next = self.next()? == byte;
        if is_next {
            self.skip(1);
        }
        Ok(is_next)
    }

    pub fn expect(&mut self, byte: u8) -> Result<()> {
        if self.eat(byte)? { Ok(()) } else { self.expected(&format!("`{}`", char::from(byte))) }
    }

    /// Passes a comment, if one is next. Marks that are operators elsewhere count only between statements.
    pub fn comment(&mut self, between_statements: bool) -> Result<bool> {
        let system = self.system;
        let close = match *self.ahead(3) {
            [b'#', ..] | [b'\\', b'\\', ..] => "\n",
            [b'/', b'/', ..] if between_statements || system == System::Singular => "\n",
            [b'-', b'-', third] if (between_statements && third == b' ') || system == System::Macaulay2 => "\n",
            [b'/', b'*', ..] => "*/",
            [b'(', b'*', ..] => "*)",
            [b'-', b'*', ..] => "*-",
            _ => return Ok(false),
        };
        let (line, mut text, mut depth) = (self.line, Vec::new(), 0u64);
        loop {
            if close == "*)" && self.starts_with("(*") {
                depth += 1;
                self.skip(2);
            } else if self.starts_with(close) {
                if close != "\n" {
                    self.skip(2);
                }
                if depth <= 1 {
                    break;
                }
                depth -= 1;
            } else if let [byte] = *self.ahead(1) {
                text.extend((text.len() < MAX_COMMENT).then_some(byte));
                self.skip(1);
            } else if close == "\n" {
                break;
            } else {
                return Err(FileError::Syntax { line, fault: "this comment is never closed".into() });
            }
        }
        if let Some((new, old)) = String::from_utf8_lossy(&text).split_once(STANDS_FOR)
            && let Some(var) = self.variable_in(old.trim())
            && self.restored.len() < MAX_VARIABLES
        {
            self.restored.insert(new.rsplit(' ').next().unwrap_or(new).to_owned(), var);
        }
        Ok(true)
    }

    /// The variable that a comment gives after [`STANDS_FOR`].
    fn variable_in(&self, text: &str) -> Option<Var> {
        match text.strip_prefix(names::SYMBOL) {
            Some(name) => Var::is_name(name).then(|| Var::symbol(name)),
            None => Scanner::new(&mut text.strip_prefix("x[")?.as_bytes(), System::Text, self.ctx).distance().ok(),
        }
    }

    /// Reads the `1,2`, `"a"--2` or Singular's `1)(2` of a squared distance.
    pub fn distance(&mut self) -> Result<Var> {
        let i = self.vertex()?;
        if self.starts_with("--") || self.starts_with(")(") {
            self.skip(2)
        } else {
            self.expect(b',')?
        }
        let j = self.vertex()?;
        if i == j {
            return self.fail(format!("x[{i},{j}] is no distance: it needs two different vertices"));
        }
        Ok(Var::distance(i, j))
    }

    fn vertex(&mut self) -> Result<Vertex> {
        if self.next()? == b'"' {
            let quoted = self.quoted(MAX_QUOTED)?;
            let name = quote::unescaped(&quoted[1..quoted.len() - 1]);
            let name = name.or_else(|letter| self.fail(format!("unknown escape `\\{}`", letter.escape_debug())))?;
            return Ok(Vertex::named(&name)?);
        }
        let mut digits = Vec::new();
        self.gather(|byte| byte.is_ascii_digit(), MAX_LABEL, "vertex", &mut digits)?;
        let vertex = str::from_utf8(&digits).ok().and_then(Vertex::of_digits);
        vertex.map_or_else(|| self.expected("a vertex, which is a whole number or a name in double quotes"), Ok)
    }

    /// Reads a string of at most so many bytes, with its quotes and its escapes as they stand.
    pub fn quoted(&mut self, most: usize) -> Result<String> {
        self.expect(b'"')?;
        let (mut quoted, mut quoting) = (vec![b'"'], Quoting::Inside);
        while quoting != Quoting::Outside {
            let byte = self.peek();
            if matches!(byte, 0 | b'\n') || quoted.len() == most {
                return self.expected("`\"`");
            } else if quoted.len().is_power_of_two() {
                self.ctx.ensure_memory(4.0 * quoted.len() as f64, || "a string in this file".into())?;
            }
            quoting = quoting.after(byte.into());
            quoted.push(byte);
            self.at += 1;
        }
        let quoted = String::from_utf8_lossy(&quoted).into_owned();
        if quoted.contains(char::REPLACEMENT_CHARACTER) {
            return self.fail(format!("a name {}", text::NOT_TEXT));
        }
        Ok(quoted)
    }

    /// Appends the bytes that pass `test` to `out`, which may hold `limit`.
    #[inline]
    fn gather(&mut self, test: impl Fn(u8) -> bool, limit: usize, what: &str, out: &mut Vec<u8>) -> Result<()> {
        loop {
            let byte = self.peek();
            if !test(byte) {
                return Ok(());
            } else if out.len() == limit {
                return self.fail(format!("this {what} is past the limit of {limit} characters"));
            }
            out.push(byte);
            self.at += 1;
        }
    }

    /// Reads a name into `out`. A superscript ends it.
    pub fn name(&mut self, out: &mut Vec<u8>) -> Result<()> {
        out.clear();
        loop {
            self.gather(|byte| is_letter(byte) && !SUPERSCRIPT_STARTS.contains(&byte), MAX_NAME, "name", out)?;
            let byte = self.peek();
            if !SUPERSCRIPT_STARTS.contains(&byte) || self.raised().is_some() || out.len() == MAX_NAME {
                return Ok(());
            }
            out.push(byte);
            self.at += 1;
        }
    }

    /// The position in [`SUPERSCRIPTS`] of the next character.
    pub fn raised(&mut self) -> Option<usize> {
        SUPERSCRIPT_STARTS
            .contains(&self.peek())
            .then(|| SUPERSCRIPTS.iter().position(|digit| self.starts_with(digit)))?
    }

    /// Reads an exponent in superscript, if one is next.
    pub fn superscript(&mut self) -> Result<Option<BigRational>> {
        let mut text = String::new();
        while let Some(digit) = self.raised().filter(|_| text.len() < 20) {
            text.push(char::from(b"0123456789-"[digit]));
            self.skip(SUPERSCRIPTS[digit].len());
        }
        match text.parse::<BigInt>() {
            _ if text.is_empty() => Ok(None),
            Ok(exponent) => Ok(Some(exponent.into())),
            Err(_) => self.fail("an exponent must be a whole number"),
        }
    }

    /// Reads a whole number below 2^32.
    pub fn small(&mut self, what: &str) -> Result<u32> {
        if !self.next()?.is_ascii_digit() {
            return self.expected(what);
        }
        let mut value = 0u32;
        while let digit @ b'0'..=b'9' = self.peek() {
            let Some(more) = value.checked_mul(10).and_then(|tens| tens.checked_add((digit - b'0').into())) else {
                return self.fail(format!("{what} is past the limit of {}", u32::MAX));
            };
            value = more;
            self.at += 1;
        }
        Ok(value)
    }

    /// Reads an integer, decimal or hexadecimal, or a decimal fraction, exactly and not in lowest terms.
    pub fn number(&mut self) -> Result<BigRational> {
        let (mut digits, radix) = (Vec::new(), if self.starts_with("0x") { 16 } else { 10 });
        if radix == 16 {
            self.skip(2);
        }
        let is_digit = |byte| char::from(byte).is_digit(radix);
        self.gather(is_digit, MAX_DIGITS, "number", &mut digits)?;
        let whole = digits.len();
        let has_point = radix == 10 && self.peek() == b'.';
        if has_point {
            self.skip(1);
            self.gather(is_digit, MAX_DIGITS, "number", &mut digits)?;
        }
        let tens = whole as i64 - digits.len() as i64 + self.power_of_ten(has_point)?;
        if tens.unsigned_abs() > MAX_DIGITS as u64 {
            return self.fail(format!("this number is past the limit of {MAX_DIGITS} digits"));
        }
        let Some(value) = integer(&digits, radix) else { return self.expected("a digit") };
        let scale = BigInt::from(10).pow(tens.unsigned_abs() as u32);
        Ok(if tens < 0 { BigRational::new_raw(value, scale) } else { (value * scale).into() })
    }

    /// Reads the exponent after the digits of a number: `e-30`, PARI's ` E-30`, or Mathematica's `*^-30`.
    fn power_of_ten(&mut self, has_point: bool) -> Result<i64> {
        // Mathematica writes the precision after a backquote.
        if self.peek() == b'`' {
            self.gather(|byte| byte.is_ascii_digit() || b"`.".contains(&byte), MAX_NAME, "precision", &mut Vec::new())?;
        }
        let (system, ahead) = (self.system, self.ahead(4));
        let length = match ahead {
            [b'*', b'^', ..] => 2,
            [b' ', b'E', ..] if has_point && system != System::Mathematica => 2,
            // In these two, `2e3` is a product.
            [b'e' | b'E', ..] if has_point || !matches!(system, System::Mathematica | System::Singular) => 1,
            [b'd' | b'D', ..] if has_point => 1,
            _ => return Ok(0),
        };
        if !matches!(ahead[length..], [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..]) {
            return Ok(0);
        } else if matches!(ahead[0], b'd' | b'D') || length == 1 && system == System::Mathematica {
            let letter = char::from(ahead[0]);
            return self.fail(format!(
                "`{letter}` after a decimal may begin an exponent or a name; write `*^` or `*{letter}`"
            ));
        }
        self.skip(length);
        let sign = if !self.eat(b'+')? && self.eat(b'-')? { -1 } else { 1 };
        Ok(sign * i64::from(self.small("an exponent")?))
    }
}

/// Whether `byte` can be part of a name.
pub fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
