foreach name, suite : {'report': 'tools', 'browser': 'slow'}
  test(
    'bench-' + name,
    python,
    args: files('test_@0@.py'.format(name)),
    env: {'PLSYNC_BENCH': plsync_bench.full_path()},
    depends: plsync_bench,
    suite: suite,
    timeout: 300,
  )
endforeach
