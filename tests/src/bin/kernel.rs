fn main() -> std::process::ExitCode {
    kernel::main()
}
