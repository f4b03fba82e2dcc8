add_languages('cpp', native: false)
run_subjects = {
  'LIKE_GLIBC': executable('like_glibc', 'like_glibc.c', dependencies: threads_dep, override_options: 'b_sanitize=none'),
  'CONTENDED': executable(
    'contended',
    'contended.cpp',
    dependencies: threads_dep,
    override_options: ['b_sanitize=none', 'debug=true'],
  ),
}
run_env = {'PLSYNC_RUN': plsync_run.full_path()}
run_needs = [plsync_run, plsync_static, run_libraries]
foreach name, subject : run_subjects
  run_env += {name: subject.full_path()}
  run_needs += subject
endforeach

foreach name, suite : {'drop_in': 'tools', 'profile': 'tools', 'glibc': 'slow'}
  test(
    'run-' + name,
    python,
    args: ['-B', files('test_@0@.py'.format(name))],
    env: run_env,
    depends: run_needs,
    suite: suite,
    timeout: 900,
  )
endforeach
