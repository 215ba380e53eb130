//! The `crt` command.

fn main() -> std::process::ExitCode {
    crt::internal::main(None, std::env::args_os().skip(1).collect()).into()
}
