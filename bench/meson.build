benchmark_dep = dependency('benchmark', version: '>=1.6', required: bench_option, include_type: 'system')
if not (benchmark_dep.found() and topology_dep.found() and add_languages('cpp', native: false, required: bench_option))
  subdir_done()
endif
bench_inc = include_directories('.')

subdir('report')

# The halves of the workloads that are compiled once. workloads/loops.h lists the other halves.
bench_workloads = files(
  'workloads/bank.c',
  'workloads/barrier.c',
  'workloads/blocked.c',
  'workloads/counter.c',
  'workloads/latecomer.c',
  'workloads/lines.c',
  'workloads/long_hold.c',
  'workloads/nested.c',
  'workloads/once.c',
  'workloads/permits.c',
  'workloads/ping_pong.c',
  'workloads/producer_consumer.c',
  'workloads/queue.c',
  'workloads/read_mostly.c',
  'workloads/records.c',
  'workloads/relay.c',
  'workloads/set.c',
  'workloads/sleepers.c',
  'workloads/stencil.c',
  'workloads/table.c',
  'workloads/tally.c',
)

# Each contender is [name, adapter, suffix of its source file].
bench_adapters = []
foreach folder, names : catalog
  foreach name : names
    bench_adapters += [[name, 'catalog/@0@/@1@.h'.format(folder, name), 'c']]
  endforeach
endforeach
# Primitives of ours that the catalog has no kind for, in adapters/.
foreach name : [
  'semaphore',
  'once',
  'stm',
  'one_mutex',
  'fine_locks',
  'split_counter',
  'split_exclusive',
  'cond',
]
  bench_adapters += [[name, 'adapters/@0@.h'.format(name), 'c']]
endforeach

bench_contender_deps = [plsync_dep]
subdir('peers')

# All measured code gets these, whatever the build type. Aligned loops keep the linker's choice of
# address out of the comparison.
bench_loop_flags = ['-O2', '-DNDEBUG'] + cc.get_supported_arguments(
  '-falign-functions=64',
  '-falign-loops=64',
  '-falign-jumps=64',
  '-fno-plt',
)
bench_loadable_flags = bench_loop_flags + plsync_cflags
bench_libraries = ['-lm'] + (cc.find_library('atomic', required: false).found() ? ['-latomic'] : [])
configure_file(
  output: 'bench_build.h',
  configuration: {
    'BENCH_COMPILER': '"@0@ @1@"'.format(cc.get_id(), cc.version()),
    'BENCH_COMPILER_VERSION': '"@0@"'.format(cc.version()),
    'BENCH_LOOP_FLAGS': '"' + '", "'.join(bench_loadable_flags) + '"',
    'BENCH_LOOP_FLAGS_TEXT': '"' + ' '.join(bench_loadable_flags) + '"',
    'BENCH_LOADABLE_LIBRARIES': '"' + '", "'.join(bench_libraries) + '"',
  },
)

bench_instances = []
foreach adapter : bench_adapters
  bench_instances += configure_file(
    input: catalog_instance,
    output: 'contender_@0@.@1@'.format(adapter[0], adapter[2]),
    configuration: {
      'NAME': adapter[0],
      'ADAPTER': adapter[1],
      'TEMPLATE': 'workloads/contender_template.h',
    },
  )
endforeach

# Contenders register themselves, so this library is linked whole. Debug information would double
# the time that it takes to build.
bench_measured = static_library(
  'bench_measured',
  bench_instances,
  bench_workloads,
  'harness/work.c',
  c_args: bench_loop_flags,
  cpp_args: bench_loop_flags,
  override_options: ['debug=false'] + (has_std_barrier ? ['cpp_std=c++20'] : []),
  pic: false,
  include_directories: [bench_inc, tools_inc],
  dependencies: bench_contender_deps,
)

bench_command_deps = [
  bench_report_dep,
  cli_dep,
  plsync_dep,
  benchmark_dep,
  topology_dep,
  cc.find_library('m', required: false),
  cc.find_library('dl', required: false),
]
bench_command = static_library(
  'bench_command',
  'command/document.c',
  'command/listing.c',
  'command/loadables.c',
  'command/main.c',
  'command/plan.c',
  'command/selection.c',
  'command/repetition.c',
  'command/score.c',
  'command/settings.c',
  'command/sweep.c',
  'harness/arena.c',
  'harness/controller.c',
  'harness/contender.c',
  'harness/histogram.c',
  'harness/launcher.c',
  'harness/load.c',
  'harness/outcome.c',
  'harness/pool.c',
  'harness/timer.cc',
  'harness/usage.c',
  'machine/conditions.c',
  'machine/limits.c',
  include_directories: bench_inc,
  dependencies: bench_command_deps,
)

# The whole command. The tests link it again, with broken contenders.
bench_dep = declare_dependency(
  link_whole: [bench_measured, bench_command],
  include_directories: bench_inc,
  dependencies: bench_command_deps + bench_contender_deps,
)

# A contender that is compiled at run time calls back into the command.
plsync_bench = executable(
  'plsync-bench',
  dependencies: bench_dep,
  export_dynamic: true,
  kwargs: cli_install,
)

foreach folder : ['harness', 'workloads']
  install_subdir(folder, install_dir: cli_sources_dir / 'bench')
endforeach
