compile_error!("meson/meson.build stands in for this script");
