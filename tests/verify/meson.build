test(
  'clients',
  python,
  args: files('test_clients.py'),
  env: check_env,
  depends: plsync_check,
  suite: 'slow',
  is_parallel: false,
  timeout: 1500,
)
