os_deps = [threads_dep]
if host_machine.system() == 'windows'
  os_sources = files('windows.c')
  os_deps = [cc.find_library('synchronization')]
elif host_machine.system() in ['linux', 'android'] and get_option('os_backend') == 'auto'
  os_sources = files('linux.c')
else
  os_sources = files('posix.c')
endif

# An archive can put several copies of the library in one process, so they must find each other.
copies_find_each_other = true
if host_machine.system() == 'windows'
  os_sources += files('copies_pe.c')
elif cc.get_define('__ELF__') != ''
  os_sources += files('copies_elf.c')
else
  os_sources += files('copies_none.c')
  copies_find_each_other = false
endif
