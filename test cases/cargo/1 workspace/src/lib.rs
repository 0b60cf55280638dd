//! ```
//! assert_eq!(gauge::measure(), 14);
//! assert!(measures::TESTING);
//! ```

include!(concat!(env!("OUT_DIR"), "/factor.rs"));

#[cfg(scripted)]
pub fn measure() -> i32 {
    twice::twice!(scale_sys::scaled_root(1.0))
}

#[test]
fn has_what_the_script_said() {
    assert_eq!((FACTOR, env!("PROFILE_NOTE")), (7, "a *  'debug'"));
}
