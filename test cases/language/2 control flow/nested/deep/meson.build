visited += 'deep'
assert(meson.current_build_dir() == meson.project_build_root() / 'nested/deep')
