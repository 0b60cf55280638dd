use std::{env, fs};

fn main() {
    let factor = env::var("DEP_SCALE_FACTOR").unwrap();
    let code = format!("pub const FACTOR: i32 = {factor};");
    fs::write(env::var("OUT_DIR").unwrap() + "/factor.rs", code).unwrap();
    assert!(env::var("CARGO_FEATURE_METRIC").is_ok() && env::var("CARGO_FEATURE_NOISY").is_err());
    println!("cargo::rustc-check-cfg=cfg(scripted)");
    println!("cargo::rustc-cfg=scripted");
    println!("cargo:rustc-env=PROFILE_NOTE=a *  '{}'", env::var("PROFILE").unwrap());
}
