/// ```
/// assert_eq!(base::word(), "hello");
/// ```
pub fn word() -> &'static str {
    if cfg!(loud) {
        "HELLO"
    } else {
        "hello"
    }
}

#[test]
fn is_quiet() {
    assert_eq!(word(), "hello");
}

#[test]
fn broken() {
    panic!();
}
