if build_commands
  subdir('support')
endif
if is_variable('plsync_check')
  subdir('runtime')
  subdir('check')
  subdir('sim')
endif
if is_variable('plsync_run')
  subdir('run')
endif
if is_variable('plsync_bench')
  subdir('report')
  subdir('bench')
endif
if commands_run_here
  subdir('docs')
endif
