# What the commands compile at run time is installed here, laid out like the checkout.
cli_sources_dir = get_option('datadir') / 'plsync'

# The commands find those sources, and libplsync, relative to themselves: a prefix can be moved.
cli_bindir = get_option('prefix') / get_option('bindir')
cli_bin_to = {}
foreach directory : [cli_sources_dir, get_option('includedir'), get_option('libdir')]
  from = cli_bindir.strip('/').split('/')
  to = (get_option('prefix') / directory).strip('/').split('/')
  shared = 0
  up = []
  foreach part : from
    if up.length() == 0 and to.get(shared, '') == part
      shared += 1
    else
      up += '..'
    endif
  endforeach
  path = up
  foreach i : range(shared, to.length())
    path += to[i]
  endforeach
  cli_bin_to += {directory: '/'.join(path)}
endforeach
cli_args = [
  '-DCLI_BINDIR="@0@"'.format(cli_bindir),
  '-DCLI_BIN_TO_SOURCES="@0@"'.format(cli_bin_to[cli_sources_dir]),
  '-DCLI_BIN_TO_INCLUDE="@0@"'.format(cli_bin_to[get_option('includedir')]),
]
cli_install = {'install': true, 'install_rpath': '$ORIGIN' / cli_bin_to[get_option('libdir')]}

configure_file(
  input: 'checkout-path.in',
  output: 'checkout-path',
  configuration: {'checkout': meson.project_source_root()},
)

cli_lib = static_library(
  'cli',
  'cleanup.c',
  'compiler.c',
  'console.c',
  'demangle.c',
  'help.c',
  'input.c',
  'json.c',
  'memory.c',
  'message.c',
  'names.c',
  'options.c',
  'output.c',
  'process.c',
  'program.c',
  'progress.c',
  'sources.c',
  'statistics.c',
  'text.c',
  'user_file.c',
  'values.c',
  c_args: cli_args,
  include_directories: tools_inc,
  implicit_include_directories: false,
  dependencies: jansson_dep,
)

cli_dep = declare_dependency(
  link_with: cli_lib,
  include_directories: tools_inc,
  dependencies: [jansson_dep, cc.find_library('m', required: false), dependency('dl')],
)
