//! Users' text, as their editors and spreadsheets save it, decoded while it streams by.
//!
//! The encoding is UTF-8 or UTF-16. A byte-order mark says which; without one, the zero bytes of UTF-16 give it away,
//! since no text holds the character zero. What comes out is UTF-8 with no mark, whose lines end in a bare line feed.

use std::io::{self, BufRead, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How many bytes are decoded at a time.
const BLOCK: usize = 1 << 16;
/// How many bytes are looked at to recognise UTF-16 with no mark.
const SAMPLE: usize = 512;

/// A reader of the text that another reader yields. Bytes that are not text give an error that names their line, once
/// all the text before them has been read.
pub struct Decoder<R> {
    input: R,
    /// Absent until the first block has shown the encoding.
    state: Option<encoding_rs::Decoder>,
    accepts_legacy: bool,
    met_legacy: bool,
    text: Vec<u8>,
    consumed: usize,
    line: u64,
    after_return: bool,
    end: Option<End>,
}

#[derive(Clone, Copy)]
enum End {
    OfInput,
    NotText,
}

impl<R: Read> Decoder<R> {
    pub fn new(input: R) -> Self {
        let text = Vec::new();
        Self {
            input,
            state: None,
            accepts_legacy: false,
            met_legacy: false,
            text,
            consumed: 0,
            line: 1,
            after_return: false,
            end: None,
        }
    }

    /// Reads bytes that are not UTF-8 as Windows-1252. A wrong guess at the code page garbles words, but no number.
    pub fn accepting_legacy(self) -> Self {
        Self { accepts_legacy: true, ..self }
    }

    /// Whether some of the text so far was read as Windows-1252.
    pub fn met_legacy(&self) -> bool {
        self.met_legacy
    }

    /// The whole text, which must not pass `limit` bytes.
    pub fn read_text(&mut self, limit: usize) -> io::Result<String> {
        let mut text = Vec::new();
        self.take((limit as u64).saturating_add(1)).read_to_end(&mut text)?;
        if text.len() > limit {
            return Err(io::Error::other(format!("it is past the limit of {limit} bytes")));
        }
        String::from_utf8(text).map_err(io::Error::other)
    }

    fn decode_block(&mut self) -> io::Result<()> {
        let mut block = Vec::with_capacity(BLOCK);
        self.input.by_ref().take(BLOCK as u64).read_to_end(&mut block)?;
        let last = block.len() < BLOCK;
        let state = self.state.get_or_insert_with(|| encoding_of(&block).new_decoder_with_bom_removal());
        let mut decoded = String::with_capacity(3 * block.len() + 64);
        let mut at = 0;
        self.end = loop {
            let (result, read) = state.decode_to_string_without_replacement(&block[at..], &mut decoded, last);
            at += read;
            match result {
                DecoderResult::InputEmpty => break last.then_some(End::OfInput),
                DecoderResult::OutputFull => decoded.reserve(BLOCK),
                DecoderResult::Malformed(length, _) if self.accepts_legacy && state.encoding() == UTF_8 => {
                    self.met_legacy = true;
                    // The bytes may have begun in the block before; they must not vanish from between two digits.
                    let bytes = at.checked_sub(length.into()).map(|start| &block[start..at]);
                    decoded +=
                        &bytes.map_or("\u{fffd}".into(), |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0);
                }
                DecoderResult::Malformed(..) => break Some(End::NotText),
            }
        };
        self.keep(decoded.into_bytes());
        Ok(())
    }

    /// Makes `text` the next to be read, with its line ends made uniform and counted.
    fn keep(&mut self, mut text: Vec<u8>) {
        if text.contains(&0) {
            text.truncate(text.iter().take_while(|&&byte| byte != 0).count());
            self.end = Some(End::NotText);
        }
        if self.after_return || text.contains(&b'\r') {
            text.retain_mut(|byte| {
                let is_second_half = self.after_return && *byte == b'\n';
                self.after_return = *byte == b'\r';
                if self.after_return {
                    *byte = b'\n';
                }
                !is_second_half
            });
        }
        self.line += text.iter().filter(|&&byte| byte == b'\n').count() as u64;
        (self.text, self.consumed) = (text, 0);
    }
}

impl<R: Read> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.text.len() {
            match self.end {
                None => self.decode_block()?,
                Some(End::OfInput) => break,
                Some(End::NotText) => {
                    let message = format!("line {} is not UTF-8 or UTF-16 text; save the file as UTF-8", self.line);
                    return Err(io::Error::new(io::ErrorKind::InvalidData, message));
                }
            }
        }
        Ok(&self.text[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed = self.text.len().min(self.consumed + amount);
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

/// The encoding of a text that begins with `start`.
fn encoding_of(start: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(start) {
        return encoding;
    }
    let units = || start[..start.len().min(SAMPLE)].chunks_exact(2);
    let has_zeros_at = |side: usize| 4 * units().filter(|unit| unit[side] == 0).count() > units().len();
    match (has_zeros_at(0), has_zeros_at(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ => UTF_8,
    }
}
