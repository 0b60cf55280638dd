#![deny(warnings)]

include!(env!("KCONFIG_RS"));

fn main() {
    assert!(cfg!(CONFIG_ON) && !cfg!(CONFIG_OFF) && cfg!(CONFIG_DRIVER = "m") && cfg!(CONFIG_NAME));
    assert_eq!((CONFIG_ON, CONFIG_OFF, CONFIG_DRIVER), (true, false, Tristate::M));
    assert_eq!((CONFIG_OFFSET, CONFIG_BASE), (-3i64, 0x8000u64));
    assert_eq!((env!("CONFIG_BASE"), env!("CONFIG_BASE_HEX_STR")), ("32768", "0x8000"));
    assert_eq!([CONFIG_NAME, env!("CONFIG_NAME")], [r#"say "hi" \n $HOME 'é'"#; 2]);
}
