project('orchard', version: '3.0')

variables = {
  'library': get_option('default_library'),
  'ripe': get_option('ripe').to_string(),
  'datadir': meson.current_source_dir() / 'data',
}
meson.override_dependency('kaon-pear', declare_dependency(variables: variables))
quince_dep = declare_dependency()

install_data('data/recipe.c', install_dir: get_option('datadir') / 'orchard')
