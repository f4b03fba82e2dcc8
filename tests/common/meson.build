support_dep = declare_dependency(
  link_with: static_library(
    'test_common',
    'pages.c',
    'suite.c',
    'threads.c',
    plain_runner ? 'plain_runner.c' : [],
    include_directories: tests_inc,
    dependencies: [cmocka_dep, threads_dep],
  ),
  include_directories: tests_inc,
  dependencies: [cmocka_dep, threads_dep],
)
