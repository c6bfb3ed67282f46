/// The system allocator returns each large matrix to the kernel, and pays again in page faults.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    hidadb::cli::main()
}
