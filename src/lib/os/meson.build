os_deps = [threads_dep]
if host_machine.system() == 'windows'
  os_sources = files('windows.c')
  os_deps = [cc.find_library('synchronization')]
elif host_machine.system() in ['linux', 'android'] and get_option('os_backend') == 'auto'
  os_sources = files('linux.c')
else
  os_sources = files('posix.c')
endif
