//! Users' bytes as text. A byte-order mark overrides any encoding that is given here.

use std::io::{self, BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// What to say of a line with a zero byte, or with bytes that its encoding lacks.
pub const NOT_TEXT: &str = "is not UTF-8 text, nor UTF-16 with a byte-order mark; save the file as UTF-8";
/// How many bytes the detector sees, from the first that is not ASCII. It is slow on those.
const SAMPLE: usize = 1 << 16;
/// A domain in which Windows-1252 is usual. It settles a text that has too few letters to tell, such as a lone `µm`.
const WESTERN: &[u8] = b"uk";

/// The encoding of `bytes`, as a web browser would find it.
pub fn encoding_of(bytes: &[u8]) -> &'static Encoding {
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + SAMPLE);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(Some(WESTERN), Utf8Detection::Allow)
}

/// The text of `bytes`, whose lines end in a bare line feed, and the encoding in which it was read.
pub fn decode(bytes: &[u8], encoding: &'static Encoding) -> io::Result<(String, &'static Encoding)> {
    let (text, encoding, is_malformed) = encoding.decode(bytes);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    let malformed = is_malformed.then(|| text.find(char::REPLACEMENT_CHARACTER)).flatten();
    match text.find('\0').or(malformed) {
        None => Ok((text, encoding)),
        Some(at) => {
            let line = 1 + text[..at].matches('\n').count();
            Err(io::Error::new(io::ErrorKind::InvalidData, format!("line {line} {NOT_TEXT}")))
        }
    }
}

/// The text of a stream of UTF-8, in blocks of whole characters. Other bytes come out as U+FFFD.
pub fn stream(input: impl Read) -> impl BufRead {
    BufReader::new(
        DecodeReaderBytesBuilder::new().encoding(Some(UTF_8)).bom_override(true).strip_bom(true).build(input),
    )
}
