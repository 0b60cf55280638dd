fn main() {
    assert!(cfg!(system_deps_have_my_maths));
    assert_eq!(maths::compute(16.0), 21.0);
}
