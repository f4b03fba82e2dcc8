simulator_needs = [catalog_dep, cli_dep, model_dep, cc.find_library('m', required: false)]
simulator_dep = declare_dependency(
  link_with: static_library(
    'simulator',
    'bank.c',
    'caches.c',
    'core.c',
    'fault.c',
    'figures.c',
    'forecast.c',
    'futex.c',
    'htm.c',
    'interconnect.c',
    'names.c',
    'placement.c',
    'result.c',
    'run.c',
    'schedule.c',
    'setup.c',
    'spin.c',
    'store_buffer.c',
    'subject.c',
    'thread.c',
    'trace.c',
    'waiting.c',
    'workload.c',
    implicit_include_directories: false,
    dependencies: simulator_needs,
  ),
  dependencies: simulator_needs,
)

install_subdir('program', install_dir: cli_sources_dir / 'src/tools/simulator')
