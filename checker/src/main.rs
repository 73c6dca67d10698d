fn main() -> std::process::ExitCode {
    checker::main()
}
