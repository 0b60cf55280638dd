use std::{env, process::Command};

fn run(program: &str, words: &[&str]) {
    assert!(Command::new(program).args(words).status().unwrap().success());
}

fn main() {
    let [out, cc, factor] = ["OUT_DIR", "CC", "SCALE"].map(|name| env::var(name).unwrap());
    assert!(env::var("CARGO_FEATURE_C++1.7").is_ok());
    let object = format!("{out}/scale.o");
    run(&cc, &["-fPIC", &format!("-DSCALE={factor}"), "-c", "scale.c", "-o", &object]);
    run("ar", &["crs", &format!("{out}/libscale.a"), &object]);
    println!("cargo::rerun-if-changed=scale.c");
    println!("cargo::rustc-link-search=native={out}");
    println!("cargo::rustc-link-lib=static=scale");
    println!("cargo:rustc-flags=-l m");
    println!("cargo::metadata=factor={factor}");
}
