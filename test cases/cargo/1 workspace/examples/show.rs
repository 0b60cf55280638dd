fn main() {
    assert!(measures::TESTING);
}
