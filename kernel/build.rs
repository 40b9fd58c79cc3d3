//! The notebooks are embedded whole, and Cargo would not otherwise notice one that is added.

fn main() {
    println!("cargo::rerun-if-changed=../notebooks");
}
