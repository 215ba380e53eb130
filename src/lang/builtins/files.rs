//! Saving values, and loading polynomials.

use std::fmt::Display;
use std::fs::File;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::json::Json;
use super::read::PointNames;
use super::read_back::{self, ReadBack};
use super::{Named, relabel, saved_text};
use crate::base::atomic;
use crate::expand::streamed::Streamed;
use crate::formats::polynomial::{self, FileError, Format, System};
use crate::graph::Vertex;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::lang::value::show;
use crate::lang::{Text, Value};
use crate::poly::codec::runs::Runs;
use crate::resultant::Lazy;

/// The extensions of files that are read, but that no text can be.
const WORKBOOKS: [&str; 2] = ["xlsx", "ods"];

builtins! { "files";
    /// Writes a value to a file, whose extension gives the format, unless a name does, such as "maple" or "csv". A
    /// polynomial goes to .crp, .json, .m2, .m, .sing, .gp, .mpl, .py, .sage, .tex, .crt or .txt. A table, lengths or
    /// placements go to .csv, with the vertices under their `names` if those are given; placements to .xyz, with
    /// `names` for the elements; graphs to .g6 or .csv; a string to any text file; and any value to .json or .txt. A
    /// failed `save` leaves the old file whole, and the running script and its imports are never replaced.
    /// : any, path, string, {vertex: string} | [string] -> nothing
    /// > save(K4(1, 2, 3, 4), "k4.m2"); terms(load("k4.m2"))
    /// 22
    /// >>> crt.save(crt.K4(1, 2, 3, 4), "k4.m2")
    fn save(m, value: Value, path: Text, format: Option<Text>, names: Named<Value>) {
        let (file, ctx) = (Path::new(&*path), m.ctx);
        let refusal = |fault: &dyn Display| Error::new(format!("cannot save {path}: {fault}")).argument(1);
        m.ensure_no_script(file).map_err(|fault| refusal(&fault))?;
        let name = format.as_deref().or(file.extension().and_then(|extension| extension.to_str()));
        let name = name.unwrap_or_default().to_lowercase();
        if names.0.is_some() && name != "csv" && name != "xyz" {
            return Err(Error::new("only a .csv or .xyz file takes `names`").argument(3));
        }
        let (value, names, mut note) = with_spelled_labels(value, names, m).map_err(|error| error.argument(0))?;
        let is_polynomial = matches!(value, Value::Poly(_) | Value::Tree(_));
        let text = match (&value, Format::named(&name)) {
            (_, Some(Format::Json)) if !is_polynomial => {
                value.expand(ctx)?;
                show::to_string(format_args!("{}\n", Json(&value)), ctx).map(Some)
            }
            (Value::String(_), _) if WORKBOOKS.contains(&&*name) => Ok(None),
            (Value::String(text), None | Some(Format::Source(_))) => Ok(Some(text.to_string())),
            (_, None) if name == "csv" => {
                let names = names.0.map(|names| m.convert::<PointNames>(&names).map_err(|error| error.argument(3))).transpose()?;
                saved_text::csv(&value, names.as_ref().map(|names| &names.0), m).map(Some)
            }
            (_, None) if name == "xyz" => {
                let elements = names.0.map(|names| m.convert(&names).map_err(|error| error.argument(3))).transpose()?;
                saved_text::xyz(&value, elements, m).map(Some)
            }
            (_, None) if name == "g6" || name == "graph6" => saved_text::graph6(&value, m).map(Some),
            (_, Some(Format::Source(System::Text))) if !is_polynomial && value.as_rational().is_none() => saved_text::plain(&value, m).map(Some),
            _ => Ok(None),
        };
        let outcome = match text.map_err(|error| error.argument(0))? {
            Some(text) => {
                let is_nested = matches!(&*name, "json" | "txt" | "text");
                if is_nested && read_back::names_in(&value, &text, ctx)? == ReadBack::Different {
                    note = Some("some of its names will not read back as they are; a .csv file keeps them".into());
                }
                atomic::write(file, |out| out.write_all(text.as_bytes())).map_err(FileError::from)
            }
            None => save_polynomial(&value, &path, format.as_deref(), m)?,
        };
        outcome.map_err(|fault| refusal(&fault))?;
        if let Some(note) = note {
            ctx.notice(&format!("note: {path}: {note}"));
        }
        Value::Nothing
    }

    /// The polynomial in a file: any that `save` writes except LaTeX, a .wdx file, or text in another system's
    /// spelling. The extension gives the format, or a name does. A folder from `crt expand` gives a polynomial that
    /// stays on disk.
    /// : path, string -> polynomial
    /// > save((x + 1)^2, "square.crp"); load("square.crp")
    /// x^2 + 2*x + 1
    /// >>> crt.save((crt.x + 1) ** 2, "square.crp")
    /// >>> crt.load("square.crp")
    /// x**2 + 2*x + 1
    fn load(m, path: Text, format: Option<Text>) {
        let format = chosen(&path, format.as_deref(), 1)?.unwrap_or(Format::Source(System::Text));
        let refusal = |fault: &dyn Display| Error::new(format!("cannot load {path}: {fault}")).argument(0);
        if Path::new(&*path).is_dir() {
            let streamed = crate::expand::load(Path::new(&*path), m.ctx).map_err(|fault| refusal(&fault))?;
            return Value::of_lazy(Lazy::on_disk(Box::new(streamed)), m.ctx);
        }
        let mut file = File::open(&*path).map_err(|fault| refusal(&fault))?;
        let poly = polynomial::read(&mut file, format, m.ctx).map_err(|fault| refusal(&fault))?;
        if let Some(note) = polynomial::misleading_name(poly.vars()).filter(|_| !matches!(format, Format::Crp | Format::Json)) {
            m.ctx.notice(&format!("note: {path}: {note}"));
        }
        poly
    }
}

/// A value and its `names` with the text of each foreign label in its place, and a note if there is one.
fn with_spelled_labels(
    value: Value,
    names: Named<Value>,
    m: &mut Machine,
) -> Result<(Value, Named<Value>, Option<String>)> {
    let mut foreign = FxHashSet::default();
    relabel::visit_vertices(&value, &mut |vertex| foreign.extend(vertex.is_foreign().then_some(vertex)));
    let Some(first) = foreign.iter().min() else { return Ok((value, names, None)) };
    let note = format!("a file holds only whole numbers and names, so a label such as {first} is saved as its text");
    let spelled = |&vertex: &Vertex| Ok((vertex, Vertex::named(&vertex.to_string())?));
    let renaming = foreign.iter().map(spelled).collect::<Result<_>>()?;
    let value = if let Value::Tree(tree) = &value { m.tree_polynomial(tree)?.into() } else { value };
    let names = names.0.map(|names| relabel::image(m, &names, &renaming)).transpose()?;
    Ok((relabel::image(m, &value, &renaming)?, Named(names), Some(note)))
}

/// Writes `value` as a polynomial. The inner result is that of the writing itself.
fn save_polynomial(
    value: &Value,
    path: &str,
    name: Option<&str>,
    m: &mut Machine,
) -> Result<std::result::Result<(), FileError>> {
    const OTHERS: &str = "other values can be saved as .json or .txt, tables, lengths and placements as .csv, placements as .xyz, and graphs as .g6";
    let is_polynomial = matches!(value, Value::Poly(_) | Value::Tree(_)) || value.as_rational().is_some();
    let help = if is_polynomial { choices() } else { OTHERS.into() };
    let unknown = || Error::new(format!("the extension of `{path}` names no format")).help(help).argument(1);
    let (format, ctx) = (chosen(path, name, 2)?.ok_or_else(unknown)?, m.ctx);
    let poly: Lazy =
        m.convert(value).map_err(|error| if is_polynomial { error } else { error.help(OTHERS).argument(0) })?;
    let write = |runs: &dyn Runs| atomic::write(Path::new(path), |out| polynomial::write(runs, format, out, ctx));
    Ok(match Streamed::of(&poly) {
        Some(streamed) => write(streamed),
        None => write(&poly.expand(ctx)?),
    })
}

/// The format that `name`, the argument at `index`, asks for; or else that of the path's extension, if it has one.
fn chosen(path: &str, name: Option<&str>, index: usize) -> Result<Option<Format>> {
    let Some(name) = name else { return Ok(Format::of_path(Path::new(path))) };
    let unknown = || Error::new(format!("unknown format `{name}`")).help(choices()).suggest(name, Format::names());
    Format::named(name).map(Some).ok_or_else(|| unknown().argument(index))
}

fn choices() -> String {
    format!("a last argument can name the format: {}", Format::names().collect::<Vec<_>>().join(", "))
}
