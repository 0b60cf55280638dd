pub fn twice() -> String {
    macros::doubled!(base::word())
}
