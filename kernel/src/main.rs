use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: deltahat::CountingAllocator = deltahat::CountingAllocator;

fn main() -> ExitCode {
    deltahat::main()
}
