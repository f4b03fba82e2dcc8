hwloc_dep = dependency('hwloc', version: '>=2.0', required: tools_option.enabled() ? tools_option : bench_option)
topology_dep = disabler()
if hwloc_dep.found()
  topology_dep = declare_dependency(
    link_with: static_library('topology', 'placement.c', 'topology.c', dependencies: [cli_dep, hwloc_dep]),
    dependencies: [cli_dep, hwloc_dep],
  )
endif
