#[test]
fn runs_the_binary_from_the_package_folder() {
    assert!(std::path::Path::new("tests/cli.rs").exists());
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_gauge-cli")).output().unwrap();
    assert_eq!(output.stdout, b"hello 14 c\"m $ false\n");
}
