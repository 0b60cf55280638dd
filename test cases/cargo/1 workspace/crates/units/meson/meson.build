if 'extra' in features
  extra_args += ['--check-cfg', 'cfg(has_unit)', '--cfg', 'has_unit']
endif
