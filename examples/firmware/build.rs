//! Tells the linker where the memory.x of the board is.

fn main() {
    let architecture = std::env::var("CARGO_CFG_TARGET_ARCH").expect("cargo sets it");
    println!("cargo::rustc-link-search={}/memory/{architecture}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rerun-if-changed=memory");
}
