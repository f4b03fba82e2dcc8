# The headers choose a backend themselves. A build that names one passes that on to its users.
plsync_cflags = []
backend = get_option('atomic_backend')
if backend != 'auto'
  plsync_cflags += '-DPLS_BACKEND_' + backend.to_upper()
  backend_fits = cc.compiles(
    '#include "pls_backend.h"',
    args: plsync_cflags,
    include_directories: include_directories('.'),
    name: 'the @0@ backend fits the target'.format(backend),
  )
  if not backend_fits
    error('the @0@ backend does not fit the target (@1@); use -Datomic_backend=auto or -Datomic_backend=c11'.format(
      backend, host_machine.cpu_family()))
  endif
endif
if get_option('x86_fence') == 'mfence'
  plsync_cflags += '-DPLS_X86_MFENCE'
endif
if get_option('all_competing')
  plsync_cflags += '-DPLS_ALL_COMPETING'
endif

if not is_embedded
  install_subdir(
    '.',
    install_dir: get_option('includedir') / 'plsync/arch',
    strip_directory: true,
    exclude_files: 'meson.build',
  )
endif
