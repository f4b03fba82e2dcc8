test('docs', python, args: ['-B', files('test_docs.py')], suite: 'slow', timeout: 120)

if is_variable('plsync_bench') and is_variable('plsync_run')
  commands = [plsync_bench, plsync_check, plsync_run, plsync_sim]
  course_env = environment()
  foreach command : commands
    course_env.prepend('PATH', import('fs').parent(command.full_path()))
  endforeach
  course_env.prepend('PKG_CONFIG_PATH', meson.project_build_root() / 'meson-uninstalled')
  course_env.prepend('LD_LIBRARY_PATH', import('fs').parent(plsync_shared.full_path()))
  test(
    'course',
    python,
    args: ['-B', files('test_course.py')],
    env: course_env,
    depends: [commands, plsync_shared, run_libraries],
    suite: 'slow',
    is_parallel: false,
    timeout: 900,
  )
endif
