//! The `brasa` program.

fn main() -> std::process::ExitCode {
    brasa::main()
}
