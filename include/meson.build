plsync_inc = include_directories('.')
if not is_embedded
  install_subdir('plsync', install_dir: get_option('includedir'))
endif
