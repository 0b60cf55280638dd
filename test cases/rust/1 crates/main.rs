mod part;

fn main() {
    assert_eq!(middle::twice(), "hellohello");
    assert_eq!(shouting::word(), "HELLO");
    assert_eq!(part::VALUE, 7);
    assert_eq!(env!("TEXT"), r#"a: "b" $c \ #d"#);
}
