mod config {
    include!(env!("KCONFIG_RS"));
}

const SAMPLE_COUNT: usize = config::CONFIG_SAMPLE_COUNT as usize;

extern "C" {
    fn board_read_sensor() -> i32;
}

#[cfg(CONFIG_HAS_FPU)]
fn mean(sum: i32) -> i32 {
    (sum as f32 / SAMPLE_COUNT as f32).round() as i32
}

#[cfg(not(CONFIG_HAS_FPU))]
fn mean(sum: i32) -> i32 {
    sum / SAMPLE_COUNT as i32
}

#[no_mangle]
pub extern "C" fn control_temperature() -> i32 {
    // SAFETY: the board's function takes nothing, and only this thread calls it.
    let readings: [i32; SAMPLE_COUNT] = core::array::from_fn(|_| unsafe { board_read_sensor() });
    if config::CONFIG_TRACE {
        println!("readings: {readings:?}");
    }
    mean(readings.iter().sum())
}

#[no_mangle]
pub extern "C" fn control_flash_base() -> u32 {
    config::CONFIG_FLASH_BASE as u32
}
