# It clones the repository, so it tests what is committed.
if import('fs').exists(meson.project_source_root() / '.git')
  test('packaging', python, args: files('test_packaging.py'), suite: 'slow', timeout: 900)
endif
test('setup', python, args: files('test_setup.py'), suite: 'tools')
test(
  'generated',
  python,
  args: files('test_generated.py'),
  env: {'GENERATED': meson.project_build_root() / 'src/packaging', 'VERSION': meson.project_version()},
  depends: [vendor_copy, function_pages, command_files],
  suite: 'slow',
  timeout: 120,
)
if host_machine.cpu_family() == 'x86_64'
  test('abi', python, args: files('test_abi.py'), suite: 'slow', timeout: 300)
endif
