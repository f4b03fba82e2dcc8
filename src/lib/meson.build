subdir('os')

# What is the same on every system. plsync-check compiles these too, with src/lib/os/model.c.
lib_portable_sources = files(
  'barrier.c',
  'cond.c',
  'deadline.c',
  'flag.c',
  'mutex.c',
  'mutex_spin.c',
  'once.c',
  'poll.c',
  'rwlock.c',
  'semaphore.c',
  'stm.c',
  'stm_log.c',
  'stm_nesting.c',
  'thread.c',
)

lib_sources = lib_portable_sources + os_sources
lib_options = {
  'include_directories': plsync_inc,
  'dependencies': os_deps,
  'gnu_symbol_visibility': 'hidden',
  'install': not is_embedded,
}

symbol_versions = '-Wl,--version-script=' + meson.current_source_dir() / 'libplsync.map'
has_symbol_versions = host_machine.system() not in ['windows', 'cygwin', 'darwin']
plsync_shared = shared_library(
  'plsync',
  lib_sources,
  c_args: [plsync_cflags, '-DPLS_IMPL_BUILDING_DLL'],
  version: '1.0.0',
  soversion: 1,
  link_args: has_symbol_versions ? symbol_versions : [],
  link_depends: 'libplsync.map',
  build_by_default: not is_embedded,
  kwargs: lib_options,
)
plsync_static = static_library(
  'plsync',
  lib_sources,
  c_args: [plsync_cflags, '-DPLS_IMPL_BUILDING_ARCHIVE'],
  pic: true,
  kwargs: lib_options,
)
plsync_lib = get_option('default_library') == 'static' ? plsync_static : plsync_shared
