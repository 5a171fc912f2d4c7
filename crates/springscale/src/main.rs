//! The `springscale` command.

fn main() -> std::process::ExitCode {
    springscale::cli::main()
}
