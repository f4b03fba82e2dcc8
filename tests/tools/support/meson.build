cli_sample = executable('sample-command', 'sample_command.c', dependencies: cli_dep)

test(
  'cli',
  python,
  args: files('test_cli.py'),
  env: {
    'SAMPLE_COMMAND': cli_sample.full_path(),
    'BINDIR': get_option('prefix') / get_option('bindir'),
    'INCLUDEDIR': get_option('prefix') / get_option('includedir'),
    'SOURCEDIR': get_option('prefix') / cli_sources_dir,
  },
  depends: cli_sample,
  suite: 'tools',
  timeout: 180,
)
