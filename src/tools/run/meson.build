# The drop-in and the profiler stand between a program and glibc, whose ABI they know.
if not cc.has_header_symbol('dlfcn.h', '_dl_find_object', args: '-D_GNU_SOURCE')
  message('plsync-run needs glibc 2.35 or later, and is not built')
  subdir_done()
endif

interposing = {
  'include_directories': [plsync_inc, tools_inc],
  'implicit_include_directories': false,
  'gnu_symbol_visibility': 'hidden',
  'link_depends': files('interpose/exports.map'),
  'dependencies': threads_dep,
  'install': true,
  # They run inside the program's own calls, where a sanitizer's runtime cannot.
  'override_options': ['b_sanitize=none', 'optimization=2'],
}
interposing_sources = files('interpose/entries.c', 'interpose/next.c', 'interpose/process.c')
interposing_lto = cc.get_id() == 'gcc' and cc.links('int main(void) { return 0; }', args: '-flto', name: '-flto') ? ['-flto'] : []
run_primitive_args = [plsync_cflags, '-DPLS_IMPL_BUILDING_ARCHIVE', '-DPLS_IMPL_RW_NO_SLOTS']
interposing_args = ['-ftls-model=initial-exec', '-fno-plt', '-fasynchronous-unwind-tables']
interposing_link_args = [
  interposing_lto,
  '-Wl,--version-script=' + meson.current_source_dir() / 'interpose/exports.map',
  '-Wl,-z,now',
  '-Wl,-z,nodelete',
]

run_primitives = static_library(
  'run-primitives',
  lib_sources,
  c_args: [run_primitive_args, '-fno-plt', '-fasynchronous-unwind-tables'],
  include_directories: plsync_inc,
  gnu_symbol_visibility: 'hidden',
  override_options: interposing['override_options'],
  pic: true,
)

# Without LTO, or every entry point would have all these slow paths inlined.
recorder = static_library(
  'recorder',
  'recorder/notes.c',
  'recorder/order.c',
  'recorder/record.c',
  'recorder/stacks.c',
  'recorder/threads.c',
  'recorder/uses.c',
  c_args: interposing_args,
  include_directories: [plsync_inc, tools_inc],
  gnu_symbol_visibility: 'hidden',
  override_options: interposing['override_options'],
  pic: true,
)
run_libraries = [
  shared_library(
    'plsync-preload',
    interposing_sources,
    'preload/barrier.c',
    'preload/chosen.c',
    'preload/cond.c',
    'preload/deadline.c',
    'preload/mutex.c',
    'preload/rwlock.c',
    'preload/spin.c',
    c_args: [interposing_args, interposing_lto, run_primitive_args],
    link_with: run_primitives,
    link_args: interposing_link_args,
    kwargs: interposing,
  ),
  shared_library(
    'plsync-profile',
    interposing_sources,
    'recorder/hooks.c',
    link_whole: recorder,
    c_args: [interposing_args, interposing_lto],
    link_args: [interposing_link_args, '-static-libgcc'],
    kwargs: interposing + {'install_dir': get_option('libdir') / 'plsync'},
  ),
]

foreach name : catalog['locks']
  run_libraries += name == 'mutex' ? [] : shared_module(
    'plsync-lock-' + name,
    configure_file(
      input: catalog_instance,
      output: 'module_@0@.c'.format(name),
      configuration: {
        'NAME': name,
        'ADAPTER': 'catalog/locks/@0@.h'.format(name),
        'TEMPLATE': 'run/preload/module.h',
      },
    ),
    c_args: run_primitive_args,
    override_options: interposing['override_options'],
    include_directories: [plsync_inc, tools_inc],
    implicit_include_directories: false,
    gnu_symbol_visibility: 'hidden',
    link_with: run_primitives,
    link_args: '-Wl,--exclude-libs,ALL',
    install: true,
    install_dir: get_option('libdir') / 'plsync',
  )
endforeach

# What a --lock-file is compiled with.
install_data('preload/chosen.h', 'preload/module.h', install_dir: cli_sources_dir / 'src/tools/run/preload')

precompile = executable('precompile', 'precompile.c', dependencies: simulator_dep)
foreach name : ['mutex', 'spinlock', 'mcs', 'cna']
  run_libraries += custom_target(
    output: name + '.simulated',
    command: [precompile, name, '@OUTPUT@'],
    env: {'CC': ' '.join(cc.cmd_array())},
    depends: plsync_static,
    install: true,
    install_dir: get_option('libdir') / 'plsync',
  )
endforeach

plsync_run = executable(
  'plsync-run',
  'command/child.c',
  'command/compare.c',
  'command/environment.c',
  'command/executable.c',
  'command/main.c',
  'command/options.c',
  'command/profiling.c',
  'profile/collect.c',
  'profile/cycles.c',
  'profile/document.c',
  'profile/forecasts.c',
  'profile/frames.c',
  'profile/symbols.c',
  'profile/unfinished.c',
  'profile/variables.c',
  'recorder/record.c',
  'report/flame.c',
  'report/html.c',
  'report/summary.c',
  'report/text.c',
  c_args: '-DRUN_BIN_TO_LIBRARIES="@0@"'.format(cli_bin_to[get_option('libdir')]),
  implicit_include_directories: false,
  dependencies: [simulator_dep, report_dep],
  kwargs: cli_install,
)
