# Every file that takes a lock is compiled again, since code without PLS_DEBUG weakens its checks.
test(
  'debug',
  executable(
    'test_debug',
    'test_debug.c',
    '../support/subject.c',
    catalog_sources,
    c_args: '-DPLS_DEBUG',
    override_options: ['optimization=0'],
    include_directories: [tools_inc, include_directories('../../../src/tools/catalog')],
    dependencies: [plsync_dep, support_dep],
  ),
  # The sanitizer's own order check cannot tell when a lock's memory is reused.
  env: {'TSAN_OPTIONS': 'die_after_fork=0 detect_deadlocks=0'},
  suite: 'unit',
  timeout: 300,
)

if add_languages('cpp', native: false, required: false)
  test(
    'classes',
    executable(
      'test_classes',
      'test_classes.cpp',
      override_options: ['optimization=0'],
      dependencies: plsync_dep,
    ),
    suite: 'unit',
    timeout: 120,
  )
endif

# Compiled here only so that the linters see it.
executable('hand_over', 'hand_over.c', dependencies: plsync_dep, build_by_default: false)

foreach name, cases : {'tools': ['Debug', 'Analysis'], 'slow': ['RaceDetectors', 'Classes']}
  test(
    'user builds (@0@)'.format(', '.join(cases).to_lower()),
    python,
    args: [files('test_builds.py'), cases],
    env: {'PLSYNC_LIBRARY': plsync_shared.full_path()},
    depends: plsync_shared,
    suite: name,
    timeout: 600,
  )
endforeach
