#[allow(warnings)]
mod native;

pub fn compute(value: f64) -> f64 {
    unsafe { native::step(native::root(value)) * f64::from(native::NATIVE_STEP) }
}
