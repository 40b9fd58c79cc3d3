//! The kernelspec's folder is embedded whole, and Cargo would not otherwise notice a new file in
//! it.

fn main() {
    println!("cargo::rerun-if-changed=../wheel");
}
