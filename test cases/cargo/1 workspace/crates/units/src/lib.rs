#[cfg(has_unit)]
pub const UNIT: &str = env!("UNIT");
pub const TESTING: bool = cfg!(feature = "testing");
