report_env = {'PLSYNC_BENCH': plsync_bench.full_path()}
if is_variable('plsync_run')
  report_env += {'PLSYNC_RUN': plsync_run.full_path()}
endif
foreach name, suite : {'report': 'tools', 'verdicts': 'tools', 'browser': 'slow'}
  test(
    'bench-' + name,
    python,
    args: files('test_@0@.py'.format(name)),
    env: report_env,
    depends: plsync_bench,
    suite: suite,
    timeout: 300,
  )
endforeach

test(
  'bench-statistics',
  executable('bench-statistics', 'test_statistics.c', dependencies: cli_dep),
  suite: 'tools',
)
