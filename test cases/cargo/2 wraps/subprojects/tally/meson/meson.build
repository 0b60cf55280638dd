extra_deps += import('rust').to_system_dependency(declare_dependency(), 'abacus')
extra_args += ['--check-cfg', 'cfg(system_deps_have_abacus)']
