//! `crt read`, which shows how a file of data is understood.

use std::io::{self, Write};
use std::path::Path;

use super::{Status, report};
use crate::base::Context;
use crate::formats::read::{self, File};

pub fn execute(path: &Path, ctx: &Context) -> Result<(), Status> {
    let name = path.display().to_string();
    match File::open(path, ctx).and_then(|file| read::describe(&file, &name, ctx)) {
        Ok((text, true)) => {
            // A reader that has closed the output wants no more.
            _ = io::stdout().write_all(text.as_bytes());
            return Ok(());
        }
        Ok((refusals, false)) => report(format_args!("crt: cannot read {name}\n{refusals}")),
        Err(fault) => report(format_args!("crt: cannot read {name}: {fault}\n")),
    }
    Err(Status::Fault)
}
