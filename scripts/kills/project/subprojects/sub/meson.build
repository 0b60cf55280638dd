project('sub')
configure_file(output: 'sub.h', configuration: {'IN_SUBPROJECT': get_option('round')})
dep = declare_dependency(include_directories: '.')
