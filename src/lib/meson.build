subdir('os')

# What is the same on every system. plsync-check compiles these too, with src/lib/os/model.c.
lib_portable_sources = files(
  'barrier.c',
  'cond.c',
  'alerts.c',
  'postponed.c',
  'deadline.c',
  'mutex.c',
  'mutex_spin.c',
  'once.c',
  'parking.c',
  'process.c',
  'recursive_mutex.c',
  'rwlock.c',
  'semaphore.c',
  'spin.c',
  'stm.c',
  'stm_log.c',
  'stm_nesting.c',
  'yield.c',
)

lib_sources = lib_portable_sources + os_sources
lib_options = {
  'include_directories': plsync_inc,
  'dependencies': os_deps,
  'gnu_symbol_visibility': 'hidden',
  'install': true,
}

plsync_shared = shared_library(
  'plsync',
  lib_sources,
  c_args: [plsync_cflags, '-DPLS_IMPL_BUILDING_DLL'],
  version: meson.project_version(),
  soversion: 0,
  kwargs: lib_options,
)
plsync_static = plsync_shared
if copies_find_each_other
  plsync_static = static_library(
    'plsync',
    lib_sources,
    c_args: [plsync_cflags, '-DPLS_IMPL_BUILDING_ARCHIVE'],
    pic: true,
    kwargs: lib_options,
  )
endif
plsync_lib = get_option('default_library') == 'static' ? plsync_static : plsync_shared
