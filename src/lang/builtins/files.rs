//! Saving and loading polynomials.

use std::fmt::Display;
use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use super::json::Json;
use crate::base::atomic;
use crate::expand::streamed::Streamed;
use crate::formats::polynomial::{self, FileError, Format, System};
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::value::show;
use crate::poly::codec::runs::Runs;
use crate::resultant::Lazy;

builtins! { "files";
    /// Writes a polynomial to a file. The extension gives the format (.crp, .json, .m2, .m, .sing, .gp, .mpl, .py, .sage,
    /// .tex, .crt, .txt), or a name does, such as "maple" or "sympy". Any other value can go to .json, as `json` gives it.
    /// A failed `save` leaves the old file whole.
    /// > save(K4(1, 2, 3, 4), "k4.m2"); terms(load("k4.m2"))
    /// 22
    fn save(m, value: Value, path: Arc<str>, format: Option<Arc<str>>) {
        let unknown = || Error::new(format!("the extension of `{path}` names no format")).help(choices()).argument(1);
        let format = chosen(&path, format.as_deref(), 2)?.ok_or_else(unknown)?;
        let (file, ctx) = (Path::new(&*path), m.ctx);
        let outcome = if format == Format::Json && !matches!(value, Value::Poly(_) | Value::Tree(_)) {
            value.expand(ctx)?;
            let text = show::to_string(Json(&value), ctx)?;
            atomic::write(file, |out| writeln!(out, "{text}")).map_err(FileError::from)
        } else {
            let hint = |error: Error| match value {
                Value::Poly(_) | Value::Tree(_) => error,
                _ => error.help("other values can be saved as .json").argument(0),
            };
            let poly: Lazy = m.convert(&value).map_err(hint)?;
            let write = |runs: &dyn Runs| atomic::write(file, |out| polynomial::write(runs, format, out, ctx));
            match Streamed::of(&poly) {
                Some(streamed) => write(streamed),
                None => write(&poly.expand(ctx)?),
            }
        };
        outcome.map_err(|fault| Error::new(format!("cannot save {path}: {fault}")).argument(1))?;
        Value::Nothing
    }

    /// The polynomial in a file: any that `save` writes except LaTeX, a .wdx file, or text in another system's spelling.
    /// The extension gives the format, or a name does. A folder from `crt expand` gives a polynomial that stays on disk.
    /// > save((x + 1)^2, "square.crp"); load("square.crp")
    /// x^2 + 2*x + 1
    fn load(m, path: Arc<str>, format: Option<Arc<str>>) {
        let format = chosen(&path, format.as_deref(), 1)?.unwrap_or(Format::Source(System::Text));
        let refusal = |fault: &dyn Display| Error::new(format!("cannot load {path}: {fault}")).argument(0);
        if Path::new(&*path).is_dir() {
            let streamed = crate::expand::load(Path::new(&*path), m.ctx).map_err(|fault| refusal(&fault))?;
            return Value::of_lazy(Lazy::on_disk(Arc::new(streamed)), m.ctx);
        }
        let mut file = File::open(&*path).map_err(|fault| refusal(&fault))?;
        polynomial::read(&mut file, format, m.ctx).map_err(|fault| refusal(&fault))?
    }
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
