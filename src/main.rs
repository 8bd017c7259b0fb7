fn main() -> std::process::ExitCode {
    rfaudit::cli::run()
}
