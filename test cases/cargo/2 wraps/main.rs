fn main() {
    assert_eq!(tally::tally(), 12);
}
