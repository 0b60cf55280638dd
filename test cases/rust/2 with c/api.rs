#[no_mangle]
pub extern "C" fn api_compute(value: f64) -> f64 {
    maths::compute(value)
}
