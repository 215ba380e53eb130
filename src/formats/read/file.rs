//! A user's file as text or as the sheets of a workbook, and the choice of the sheet.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};

use super::table::Table;
use super::workbook::{self, Sheet};
use super::xyz;
use super::{Options, ReadError, Reading, Result, listed, quoted};
use crate::base::{Context, text};

/// The most bytes in a file, and in its text.
pub const MAX_BYTES: usize = 128_000_000;

/// The first bytes of files that are not read, and what to do about each.
const UNREAD: [(&[u8], &str); 3] = [
    (b"\xd0\xcf\x11\xe0", "it is an .xls or a password-protected workbook; save it as .xlsx or CSV"),
    (b"\x1f\x8b", "it is compressed with gzip; unpack it first"),
    (b"\x93NUMPY", "it is a NumPy array; write it with `numpy.savetxt`"),
];

pub struct File {
    content: Content,
    /// The encoding of the text, unless that was Unicode.
    code_page: Option<&'static Encoding>,
    /// Whether its name ends in .xyz.
    is_xyz: bool,
}

enum Content {
    Text(String),
    Workbook(Vec<Sheet>),
}

/// What a reader is given.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Text(&'a str),
    Sheet(&'a Table),
}

impl File {
    pub fn open(path: &Path, ctx: &Context) -> Result<Self> {
        let file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        let mut bytes = Vec::new();
        if size <= MAX_BYTES as u64 {
            ctx.ensure_memory(4.0 * size as f64, || "this file".into())?;
            bytes.reserve(size as usize);
            file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        }
        if size.max(bytes.len() as u64) > MAX_BYTES as u64 {
            return Err(ReadError::File(format!("it is past the limit of {MAX_BYTES} bytes")));
        }
        let is_xyz = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xyz"));
        Ok(Self { is_xyz, ..Self::of_bytes(&bytes, ctx)? })
    }

    pub fn of_bytes(bytes: &[u8], ctx: &Context) -> Result<Self> {
        if let Some((_, advice)) = UNREAD.iter().find(|(magic, _)| bytes.starts_with(magic)) {
            return Err(ReadError::File((*advice).into()));
        } else if bytes.starts_with(workbook::MAGIC) {
            return Ok(Self {
                content: Content::Workbook(workbook::sheets(bytes, ctx)?),
                code_page: None,
                is_xyz: false,
            });
        }
        let (text, encoding) = text::decode(bytes, text::encoding_of(bytes))?;
        if text.len() > MAX_BYTES {
            return Err(ReadError::File(format!("its text is past the limit of {MAX_BYTES} bytes")));
        }
        let code_page = Some(encoding).filter(|encoding| encoding.output_encoding() != UTF_8);
        Ok(Self { content: Content::Text(text), code_page, is_xyz: false })
    }

    /// The text, if the file is that of a molecule.
    pub(super) fn molecule(&self) -> Option<&str> {
        if let Content::Text(text) = &self.content {
            Some(&**text).filter(|text| self.is_xyz && xyz::starts(text))
        } else {
            None
        }
    }

    /// The text, with each line ending in a line feed.
    pub fn into_text(self) -> Result<Reading<String>> {
        let notes = self.code_page_note().into_iter().collect();
        match self.content {
            Content::Text(text) => Ok(Reading::new(text, Default::default(), notes)),
            Content::Workbook(_) => Err(ReadError::File("it is a workbook, which `read_table` reads".into())),
        }
    }

    /// What to say where more than numbers is taken from the text.
    pub(super) fn code_page_note(&self) -> Option<String> {
        let name = self.code_page?.name();
        Some(format!("it is not Unicode, and is read as {name}; if letters come out wrong, save it as UTF-8"))
    }

    /// What `read` makes of the text, or of the one sheet that holds what it looks for.
    pub(super) fn read<T>(&self, options: &Options, read: &dyn Fn(Part) -> Result<Reading<T>>) -> Result<Reading<T>> {
        match (&self.content, &options.sheet) {
            (Content::Text(_), Some(_)) => Err(ReadError::File("it is text, and only a workbook has a `sheet`".into())),
            (Content::Text(text), None) => {
                let mut reading = read(Part::Text(text))?;
                reading.notes.extend(self.code_page_note().filter(|_| reading.naming.has_accents));
                Ok(reading)
            }
            (Content::Workbook(sheets), None) => only_sheet(sheets, read),
            (Content::Workbook(sheets), Some(choice)) => {
                let names: Vec<&str> = sheets.iter().map(|sheet| &*sheet.name).collect();
                let missing = || format!("it has no sheet {choice}, but has {}", sheet_names(sheets.iter()));
                let sheet = &sheets[choice.among(&names).ok_or_else(|| ReadError::File(missing()))?];
                within(sheet, read(Part::Sheet(&sheet.table)))
            }
        }
    }
}

fn only_sheet<T>(sheets: &[Sheet], read: &dyn Fn(Part) -> Result<Reading<T>>) -> Result<Reading<T>> {
    let filled = sheets.iter().filter(|sheet| !sheet.table.is_empty());
    let (hidden, filled): (Vec<&Sheet>, Vec<&Sheet>) = filled.partition(|sheet| sheet.is_hidden);
    let (mut fitting, mut others) = (Vec::new(), Vec::new());
    for &sheet in &filled {
        match read(Part::Sheet(&sheet.table)) {
            Err(ReadError::Engine(fault)) => return Err(fault.into()),
            Err(fault) if fault.is_other_layout() && filled.len() + hidden.len() > 1 => others.push(sheet),
            outcome => fitting.push((sheet, outcome)),
        }
    }
    let ask = |problem: &str, names: String| ReadError::File(format!("{problem} {names}; choose one with `sheet`"));
    if fitting.len() > 1 {
        return Err(ask("the data may be in any of the sheets", sheet_names(fitting.iter().map(|found| found.0))));
    }
    let Some((sheet, outcome)) = fitting.pop() else {
        return Err(match filled[..] {
            _ if !hidden.is_empty() => {
                ask("the data can only be in the hidden sheets", sheet_names(hidden.into_iter()))
            }
            [] => ReadError::File("its sheets are empty".into()),
            _ => ask("no known layout fits any of the sheets", sheet_names(others.into_iter())),
        });
    };
    let mut reading = within(sheet, outcome)?;
    others.extend(hidden);
    if !others.is_empty() {
        reading.notes.push(format!(
            "the sheet {} is read, and not {}",
            quoted(&sheet.name),
            sheet_names(others.into_iter())
        ));
    }
    Ok(reading)
}

fn sheet_names<'a>(sheets: impl Iterator<Item = &'a Sheet>) -> String {
    listed(sheets.map(|sheet| quoted(&sheet.name)))
}

/// The `outcome` of reading `sheet`, which then names it.
fn within<T>(sheet: &Sheet, outcome: Result<Reading<T>>) -> Result<Reading<T>> {
    let mut reading = outcome.map_err(|fault| match fault {
        ReadError::Engine(_) => fault,
        _ => ReadError::Sheet { sheet: quoted(&sheet.name), fault: Box::new(fault) },
    })?;
    reading.account.sheet = Some(sheet.name.clone());
    Ok(reading)
}
