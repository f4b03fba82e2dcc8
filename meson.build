project(
  'plsync',
  'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'warning_level=3', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
threads_dep = dependency('threads')

strict_warnings = cc.get_supported_arguments(
  '-Wconversion',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wformat=2',
  '-Wwrite-strings',
)
add_project_arguments(
  strict_warnings,
  '-D_GNU_SOURCE',
  '-DPLSYNC_VERSION="@0@"'.format(meson.project_version()),
  language: 'c',
)

# The library.

# A static subproject ends up inside its parent's programs, so it has nothing to install.
is_embedded = meson.is_subproject() and get_option('default_library') == 'static'

subdir('arch')
subdir('include')
subdir('src/lib')

plsync_dep = declare_dependency(
  include_directories: plsync_inc,
  compile_args: plsync_cflags,
  link_with: plsync_lib,
  dependencies: threads_dep,
)
meson.override_dependency('plsync', plsync_dep)

if not is_embedded
  import('pkgconfig').generate(
    plsync_shared,
    name: 'plsync',
    description: 'Portable locks, barriers and seqlocks on labeled atomics',
    extra_cflags: plsync_cflags,
    libraries: threads_dep,
  )
endif

if meson.is_subproject()
  subdir_done()
endif

# Everything else is optional.

commands_run_here = host_machine.system() == 'linux' and not meson.is_cross_build()
why_no_commands = 'the commands need a native build on Linux'
tools_option = get_option('tools').require(commands_run_here, error_message: why_no_commands)
bench_option = get_option('bench').require(commands_run_here, error_message: why_no_commands)

jansson_dep = dependency('jansson', required: tools_option.allowed() ? tools_option : bench_option)
# pkg-config finds the system's libraries even for a compiler with another libc, such as musl-gcc.
build_commands = jansson_dep.found() and cc.has_function('json_object', prefix: '#include <jansson.h>', dependencies: jansson_dep)
if not build_commands and (tools_option.enabled() or bench_option.enabled())
  error('the commands need Jansson, and this compiler cannot use the one that is installed')
endif

subdir('src/tools')
if build_commands and bench_option.allowed()
  subdir('bench')
endif
subdir('src/packaging')
if get_option('examples').allowed()
  subdir('examples')
endif
if get_option('tests').allowed()
  subdir('tests')
endif
