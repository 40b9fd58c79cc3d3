//! These folders are embedded whole, and Cargo would not otherwise notice a file that is added to
//! one.

fn main() {
    println!("cargo::rerun-if-changed=../notebooks");
    println!("cargo::rerun-if-changed=wheel");
}
