//! Each script in tests/scripts prints its `.out` file, and each in tests/errors fails with its `.err` file. Every
//! script is a test of its own name. With `CRT_BLESS=1` the files are rewritten instead.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output};

use libtest_mimic::{Arguments, Failed, Trial};

/// A folder of scripts, and what is expected of each.
#[derive(Clone, Copy)]
struct Kind {
    folder: &'static str,
    status: i32,
    extension: &'static str,
    stream: fn(&Output) -> &[u8],
}

const KINDS: [Kind; 2] = [
    Kind { folder: "scripts", status: 0, extension: "out", stream: |output| &output.stdout },
    Kind { folder: "errors", status: 1, extension: "err", stream: |output| &output.stderr },
];

impl Kind {
    fn path(self) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(self.folder)
    }

    fn trials(self) -> Vec<Trial> {
        let names = self.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let stems = names.filter_map(|name| name.strip_suffix(".crt").map(str::to_owned));
        let trials: Vec<_> =
            stems.map(|stem| Trial::test(format!("{}::{stem}", self.folder), move || self.check(&stem))).collect();
        assert!(!trials.is_empty(), "no scripts in {}", self.folder);
        trials
    }

    fn check(self, stem: &str) -> Result<(), Failed> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_crt"));
        let output = command.current_dir(self.path()).env("CRT_NO_CACHE", "1").arg(format!("{stem}.crt")).output()?;
        let expected = self.path().join(format!("{stem}.{}", self.extension));
        if std::env::var_os("CRT_BLESS").is_some() {
            std::fs::write(&expected, (self.stream)(&output))?;
        }
        if output.status.code() == Some(self.status) && std::fs::read(expected)? == (self.stream)(&output) {
            return Ok(());
        }
        let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        Err(format!("it ended with {} and gave\n{out}{err}", output.status).into())
    }
}

fn main() -> ExitCode {
    libtest_mimic::run(&Arguments::from_args(), KINDS.into_iter().flat_map(Kind::trials).collect()).exit_code()
}
