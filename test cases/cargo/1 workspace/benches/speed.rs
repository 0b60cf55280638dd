fn main() {
    assert!(std::env::args().any(|word| word == "--bench"));
}
