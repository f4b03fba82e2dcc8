# Suites: `unit` runs in every configuration, `tools` natively, `slow` only in CI, and `long` before a release.
plain_runner = meson.get_external_property('plain_runner', false)
if plain_runner
  cmocka_dep = declare_dependency(compile_args: '-DTESTS_PLAIN_RUNNER')
else
  cmocka_dep = dependency('cmocka', required: get_option('tests'))
endif
python = find_program('python3', required: get_option('tests'))
if not cmocka_dep.found() or not python.found()
  subdir_done()
endif
tests_inc = include_directories('.')

subdir('common')
subdir('lib')
subdir('ports')
subdir('tools')
if is_variable('plsync_check')
  subdir('verify')
endif
# Every target compiles the vendor copy, with no flag but -I.
test(
  'vendor copy',
  find_program('env'),
  args: [cc.cmd_array(), '-I' + vendor_copy.full_path(), '-c', vendor_copy.full_path() / 'plsync.c', '-o', 'vendor.o'],
  depends: vendor_copy,
  workdir: meson.current_build_dir(),
  suite: 'unit',
  timeout: 120,
)
if commands_run_here
  subdir('packaging')
endif
