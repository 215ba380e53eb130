//! The command line's grammar.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::base::context::Instructions;
use crate::base::random::Seed;
use crate::expand::Part;
use crate::modular::kernels::Kernel;

/// The most threads that can be asked for.
pub const MAX_THREADS: i64 = 1024;
pub const USUAL_CACHE_SIZE: &str = "4G";

/// A small language and a fast exact engine for circuit polynomials in rigidity theory.
#[derive(Parser)]
#[command(
    name = "crt",
    version,
    disable_help_subcommand = true,
    override_usage = "crt [OPTIONS] FILE [ARG]...\n       crt [OPTIONS] -e CODE [ARG]...\n       crt [OPTIONS] COMMAND",
    after_help = "With no FILE, crt starts the REPL, or runs its standard input if that is not a terminal.\n`crt -e 'help()'` lists the functions."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Run CODE, and print the value of its last expression
    #[arg(short = 'e', long = "eval", value_name = "CODE", allow_hyphen_values = true)]
    pub code: Option<String>,
    #[command(flatten)]
    pub script: Script,
    #[command(flatten)]
    pub options: Options,
}

impl Arguments {
    /// Reads the `words` after the program's name. Only the first that is not an option can name a command: after a
    /// file or code, `check` is an argument of the script.
    pub fn read(words: Vec<OsString>) -> Self {
        let line = [vec!["crt".into()], words].concat();
        let matches = Self::command().args_conflicts_with_subcommands(true).try_get_matches_from(&line);
        let script = matches.and_then(|matches| Self::from_arg_matches(&matches)).ok().filter(|arguments| {
            let is_command = |file: &PathBuf| file.to_str().is_some_and(Command::has_subcommand);
            arguments.code.is_some() || !arguments.script.file.as_ref().is_some_and(is_command)
        });
        script.unwrap_or_else(|| Self::parse_from(line))
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a script
    Run {
        /// The script to run, or - for standard input
        file: PathBuf,
        /// The script's list `args`; put -- before any that looks like an option
        #[arg(value_name = "ARG", allow_negative_numbers = true)]
        args: Vec<String>,
    },
    /// Parse scripts and resolve their names, without running them
    Check {
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
    },
    /// Show how a file of lengths, points or graphs is read, and the call that reads it so
    Read {
        /// The file of data
        file: PathBuf,
    },
    /// Compute the polynomial of a script's last tree or circuit into a folder, slice by slice
    Expand(Expansion),
    /// Show or empty the cache of results on disk
    Cache {
        #[command(subcommand)]
        action: CacheAction,
    },
}

#[derive(Args)]
pub struct Expansion {
    /// The script, whose last expression is a tree or a circuit
    pub file: PathBuf,
    /// The script's list `args`; put -- before any that looks like an option
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    pub args: Vec<String>,
    /// The folder of the slices; those that are finished are kept
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Compute only part I of N, counted from 1
    #[arg(long, value_name = "I/N", conflicts_with_all = ["slurm", "verify"])]
    pub part: Option<Part>,
    /// Submit N parts to Slurm as a job array, and a job that then checks the whole
    #[arg(long, value_name = "N", conflicts_with = "verify", value_parser = clap::value_parser!(u32).range(1..))]
    pub slurm: Option<u32>,
    /// Compute nothing, and check the folder's terms against the tree
    #[arg(long, conflicts_with = "dry_run")]
    pub verify: bool,
    /// Print the estimates of size and time, and write nothing
    #[arg(long)]
    pub dry_run: bool,
    /// The command line that starts crt, unless that is the path of this executable.
    #[arg(skip)]
    pub launcher: Option<Vec<OsString>>,
}

impl Expansion {
    pub fn part(&self) -> Part {
        self.part.unwrap_or(Part::WHOLE)
    }
}

#[derive(Clone, Copy, Subcommand)]
pub enum CacheAction {
    /// Show the cache's folder and size
    Info,
    /// Remove every cached result
    Clear,
}

#[derive(Args)]
pub struct Script {
    /// The script to run, or - for standard input
    pub file: Option<PathBuf>,
    /// The script's list `args`; put -- before any that looks like an option
    #[arg(value_name = "ARG", allow_negative_numbers = true)]
    pub args: Vec<String>,
}

#[derive(Args)]
pub struct Options {
    /// Use N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    pub threads: Option<u16>,
    /// Refuse work that needs more memory than this, such as 500M or 8G [default: 80% of what the process may use]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size)]
    pub max_memory: Option<u64>,
    /// Neither read nor write the cache of results on disk
    #[arg(long, global = true, env = "CRT_NO_CACHE", value_parser = clap::builder::FalseyValueParser::new())]
    pub no_cache: bool,
    /// Keep the cache in DIR [default: CRT_CACHE_DIR, or else crt in the platform's cache folder]
    #[arg(long, global = true, value_name = "DIR")]
    pub cache_dir: Option<PathBuf>,
    /// Drop the results used least recently when the cache grows past this
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size, env = "CRT_CACHE_SIZE", default_value = USUAL_CACHE_SIZE)]
    pub cache_size: u64,
    /// Seed the random choices, which never change a result [default: 256 bits from the system]
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<Seed>,
    /// Use the vector instructions SET: portable, avx2 or avx512 [default: the widest that the processor has]
    #[arg(long, global = true, value_name = "SET", value_parser = parse_instructions)]
    pub instructions: Option<Instructions>,
    /// Write only errors to standard error
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    pub quiet: bool,
    /// Log each step of the work to standard error
    #[arg(short, long, global = true)]
    pub verbose: bool,
}

/// Reads the name of an instruction set that this processor has.
fn parse_instructions(text: &str) -> Result<Instructions, String> {
    let sets = [Instructions::Portable, Instructions::Avx2, Instructions::Avx512];
    let set = sets.into_iter().find(|set| set.name() == text);
    let set = set.ok_or("expected portable, avx2 or avx512")?;
    match Kernel::detect(set).instructions() {
        found if found == set => Ok(set),
        found => Err(format!("this processor lacks it; the widest that it has is {}", found.name())),
    }
}

/// Reads a size such as `1.5G`, `500 MB` or `2GiB`.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let wrong = || "expected a size such as 500M, 8G or 2GiB".to_owned();
    let text = text.trim().to_lowercase();
    let (number, unit) = text.split_at(text.find(|c: char| c.is_alphabetic()).unwrap_or(text.len()));
    let unit = unit.strip_suffix('b').unwrap_or(unit);
    let (prefix, step) = unit.strip_suffix('i').map_or((unit, 1000f64), |prefix| (prefix, 1024.0));
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix).ok_or_else(wrong)?;
    let bytes = number.trim().parse::<f64>().map_err(|_| wrong())? * step.powi(power as i32);
    if bytes >= 1.0 { Ok(bytes as u64) } else { Err(wrong()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_decimal_and_binary_units() {
        assert_eq!(parse_size("1.5G"), Ok(1_500_000_000));
        assert_eq!(parse_size("500 mb"), Ok(500_000_000));
        assert_eq!(parse_size("2KiB"), Ok(2048));
        assert!(["", "G", "-1M", "0", "3X", "nan"].iter().all(|text| parse_size(text).is_err()));
    }
}
