#[cfg(from_meson)]
fn main() {
    println!("{} {} {} {}", env!("GREETING"), gauge::measure(), measures::UNIT, measures::TESTING);
}

#[test]
fn has_the_arguments_of_the_binary() {
    assert_eq!(env!("GREETING"), "hello");
}
