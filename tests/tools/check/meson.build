check_env = {'PLSYNC_CHECK': plsync_check.full_path(), 'PYTHONDONTWRITEBYTECODE': '1'}

check_suites = {
  'algorithms': 'tools',
  'command': 'tools',
  'herd': 'tools',
  'litmus': 'tools',
  'cross': 'slow',
  'labels': 'slow',
  'packaged': 'slow',
  'programs': 'slow',
  'semantics': 'slow',
  'theory': 'slow',
}
foreach name, suite : check_suites
  test(
    'check-' + name,
    python,
    args: files('test_@0@.py'.format(name)),
    env: check_env,
    depends: plsync_check,
    suite: suite,
    timeout: 600,
  )
endforeach

if find_program('clang', required: false).found()
  test(
    'check-semantics-clang',
    python,
    args: files('test_semantics.py'),
    env: check_env + {'CC': 'clang'},
    depends: plsync_check,
    suite: 'long',
    timeout: 600,
  )
endif
