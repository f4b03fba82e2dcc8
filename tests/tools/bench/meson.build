# plsync-bench again, with contenders that must get no score.
faulty_instances = []
foreach name, adapter : {
  'test_then_set': 'lib/broken/test_then_set.h',
  'leaky_barrier': 'lib/broken/leaky_barrier.h',
  'trusting_seqlock': 'lib/broken/trusting_seqlock.h',
  'careless_readers': 'tools/bench/broken/careless_readers.h',
  'stuck_peer': 'tools/bench/broken/stuck_peer.h',
}
  faulty_instances += configure_file(
    input: catalog_instance,
    output: 'contender_@0@.c'.format(name),
    configuration: {'NAME': name, 'ADAPTER': adapter, 'TEMPLATE': 'workloads/contender_template.h'},
  )
endforeach
faulty_bench = executable(
  'faulty-bench',
  faulty_instances,
  override_options: ['debug=false', 'optimization=1'],
  include_directories: tests_inc,
  dependencies: bench_dep,
)

refusing_system = shared_module('refusing_system', 'refusing_system.c')

bench_test_env = {
  'PLSYNC_BENCH': plsync_bench.full_path(),
  'FAULTY_BENCH': faulty_bench.full_path(),
  'REFUSING_SYSTEM': refusing_system.full_path(),
  'PYTHONDONTWRITEBYTECODE': '1',
}
foreach name, suite : {
  'usage': 'tools',
  'results': 'tools',
  'placement': 'tools',
  'faults': 'tools',
  'lock_files': 'slow',
  'endings': 'slow',
}
  test(
    'bench-' + name,
    python,
    args: files('test_@0@.py'.format(name)),
    env: bench_test_env,
    depends: [plsync_bench, faulty_bench, refusing_system],
    suite: suite,
    timeout: 600,
  )
endforeach

test(
  'bench-arithmetic',
  executable(
    'bench-arithmetic',
    'test_arithmetic.c',
    objects: bench_command.extract_objects(
      'harness/histogram.c',
      'machine/conditions.c',
    ),
    include_directories: bench_inc,
    dependencies: [support_dep, cli_dep, topology_dep],
  ),
  suite: 'tools',
)
