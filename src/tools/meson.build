# Use runs one way: commands -> runtime, charts, catalog, topology -> support.
tools_inc = include_directories('.')

if build_commands
  subdir('support')
  subdir('charts')
  subdir('topology')
endif
subdir('catalog')
if build_commands and tools_option.allowed()
  subdir('runtime')
  subdir('check')
  subdir('simulator')
  subdir('sim')
  subdir('run')
endif
