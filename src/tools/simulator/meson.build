simulator_needs = [catalog_dep, cli_dep, model_dep, cc.find_library('m', required: false)]
simulator_dep = declare_dependency(
  link_with: static_library(
    'simulator',
    'caches.c',
    'core.c',
    'fault.c',
    'figures.c',
    'forecast.c',
    'futex.c',
    'interconnect.c',
    'names.c',
    'result.c',
    'run.c',
    'schedule.c',
    'setup.c',
    'spin.c',
    'subject.c',
    'thread.c',
    'trace.c',
    'workload.c',
    implicit_include_directories: false,
    dependencies: simulator_needs,
  ),
  dependencies: simulator_needs,
)

install_subdir('program', install_dir: cli_sources_dir / 'src/tools/simulator')
