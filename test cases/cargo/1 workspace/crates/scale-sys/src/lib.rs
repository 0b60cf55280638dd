extern "C" {
    fn scale(square: f64) -> i32;
}

#[no_mangle]
pub extern "C" fn scaled_root(square: f64) -> i32 {
    unsafe { scale(square) }
}
