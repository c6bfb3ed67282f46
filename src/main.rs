fn main() -> std::process::ExitCode {
    hidadb::cli::main()
}
