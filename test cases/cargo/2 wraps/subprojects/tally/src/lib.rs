#[cfg(system_deps_have_abacus)]
#[no_mangle]
pub extern "C" fn tally() -> i32 {
    base::DOZEN
}
