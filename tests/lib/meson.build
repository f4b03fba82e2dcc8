# A file for each primitive. every/ has what all of them must do, and support/ what the tests share.
sleeps_on_futexes = host_machine.system() == 'linux' and get_option('os_backend') == 'auto'
if sleeps_on_futexes
  support_dep = declare_dependency(dependencies: support_dep, compile_args: '-DSLEEPS_ON_FUTEXES')
endif
subdir('support')
src_inc = include_directories('../../src')

# Threads meet in a race only when they have the CPUs to themselves.
threaded_test = {'suite': 'unit', 'is_parallel': false, 'timeout': 300}

archive_dep = declare_dependency(
  include_directories: [plsync_inc, src_inc, tests_inc],
  compile_args: plsync_cflags,
  link_with: plsync_static,
  dependencies: threads_dep,
)

foreach name : [
  'anderson',
  'atomic',
  'barrier',
  'cna',
  'cond',
  'deadline',
  'hemlock',
  'mcs',
  'mutex',
  'once',
  'priority_mutex',
  'reciprocating',
  'recursive_mutex',
  'rwlock',
  'rwlock_crowds',
  'semaphore',
  'seqlock',
  'spin_barriers',
  'spinlock',
  'split_counter',
  'stm',
  'stm_memory',
  'ticket',
]
  program = executable(
    'test_' + name,
    'test_@0@.c'.format(name),
    include_directories: src_inc,
    dependencies: lib_support_dep,
  )
  test(name, program, kwargs: threaded_test)
endforeach

# A 32-bit glibc has a second width of time_t. The library is compiled into the test with it.
if cc.sizeof('void *') == 4 and cc.get_define('__GLIBC__', prefix: '#include <time.h>') != ''
  program = executable(
    'test_deadline_64',
    'test_deadline.c',
    lib_sources,
    c_args: ['-DTIME_BITS=64', '-D_TIME_BITS=64', '-D_FILE_OFFSET_BITS=64'],
    dependencies: [archive_dep, support_dep],
  )
  test('deadline with a 64-bit time_t', program, kwargs: threaded_test)
endif

subdir('every')
if commands_run_here
  subdir('debug')
  subdir('headers')
endif
