//! The `crt` command.

fn main() -> std::process::ExitCode {
    crt::internal::main()
}
