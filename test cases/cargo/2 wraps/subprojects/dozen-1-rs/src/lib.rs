#[cfg(feature = "exact")]
pub const DOZEN: i32 = 12;
