project('rotten')

meson.override_dependency('kaon-rotten', declare_dependency())
error('this subproject gives up')
