plsync_sim = executable(
  'plsync-sim',
  'html.c',
  'json.c',
  'latencies.c',
  'machine.c',
  'main.c',
  'options.c',
  'tables.c',
  'text.c',
  implicit_include_directories: false,
  dependencies: [simulator_dep, report_dep, topology_dep],
  kwargs: cli_install,
)
