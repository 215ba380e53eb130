//! A user's file as text or as the sheets of a workbook, and the choice of the sheet.

use std::io::Read;
use std::path::Path;

use super::table::Table;
use super::workbook::{self, Sheet};
use super::xyz;
use super::{Options, ReadError, Reading, Result, listed, quoted};
use crate::base::Context;
use crate::base::text::Decoder;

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
    /// Whether the text was not Unicode.
    is_legacy: bool,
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
                is_legacy: false,
                is_xyz: false,
            });
        }
        let mut decoder = Decoder::new(bytes).accepting_legacy();
        let content = Content::Text(decoder.read_text(MAX_BYTES)?);
        Ok(Self { content, is_legacy: decoder.met_legacy(), is_xyz: false })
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
        let note = "it is not Unicode, and is read as Windows-1252; if letters come out wrong, save it as UTF-8";
        self.is_legacy.then(|| note.into())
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
                read(Part::Sheet(&sheet.table)).map_err(|fault| within(sheet, fault))
            }
        }
    }
}

fn only_sheet<T>(sheets: &[Sheet], read: &dyn Fn(Part) -> Result<Reading<T>>) -> Result<Reading<T>> {
    let filled: Vec<&Sheet> = sheets.iter().filter(|sheet| !sheet.table.is_empty()).collect();
    let (mut fitting, mut others) = (Vec::new(), Vec::new());
    for &sheet in &filled {
        match read(Part::Sheet(&sheet.table)) {
            Err(ReadError::Engine(fault)) => return Err(fault.into()),
            Err(fault) if fault.is_other_layout() && filled.len() > 1 => others.push(sheet),
            outcome => fitting.push((sheet, outcome)),
        }
    }
    let ask = |problem: &str, names: String| ReadError::File(format!("{problem} {names}; choose one with `sheet`"));
    if fitting.len() > 1 {
        return Err(ask("the data may be in any of the sheets", sheet_names(fitting.iter().map(|found| found.0))));
    }
    let Some((sheet, outcome)) = fitting.pop() else {
        return Err(match filled[..] {
            [] => ReadError::File("its sheets are empty".into()),
            _ => ask("no known layout fits any of the sheets", sheet_names(others.into_iter())),
        });
    };
    let mut reading = outcome.map_err(|fault| within(sheet, fault))?;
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

fn within(sheet: &Sheet, fault: ReadError) -> ReadError {
    match fault {
        ReadError::Engine(_) => fault,
        _ => ReadError::Sheet { sheet: quoted(&sheet.name), fault: Box::new(fault) },
    }
}
