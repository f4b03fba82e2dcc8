src_inc = include_directories('../../src')

promises_dep = declare_dependency(
  link_with: static_library(
    'promises',
    'promises.c',
    'subject.c',
    dependencies: [catalog_dep, support_dep],
  ),
  dependencies: [catalog_dep, support_dep],
)

broken_entries = []
foreach name : ['test_then_set', 'barging', 'leaky_barrier', 'generous_barrier', 'trusting_seqlock']
  broken_entries += configure_file(
    input: catalog_instance,
    output: 'entry_@0@.c'.format(name),
    configuration: {
      'NAME': name,
      'ADAPTER': 'lib/broken/@0@.h'.format(name),
      'TEMPLATE': 'catalog/entry_template.h',
    },
  )
endforeach

core_suites = {
  'atomic': [],
  'catalog': [],
  'primitives': files('other_backend.c'),
  'broken': broken_entries,
}
if host_machine.system() != 'windows'
  core_suites += {'waiting': []}
endif

foreach name, sources : core_suites
  test(
    name,
    executable('test_' + name, 'test_@0@.c'.format(name), sources, dependencies: promises_dep),
    # Broken locks do race.
    env: name == 'broken' ? {'TSAN_OPTIONS': 'report_bugs=0'} : {},
    suite: 'unit',
    # Threads meet in a race only when they have the CPUs to themselves.
    is_parallel: false,
    timeout: 300,
  )
endforeach

family_suites = {
  'locks': files('other_unit.c'),
  'order': [],
  'barriers': [],
  'split_counter': [],
  'stm': [],
  'stm_memory': [],
}

foreach name, sources : family_suites
  test(
    name,
    executable(
      'test_' + name,
      'test_@0@.c'.format(name),
      sources,
      include_directories: src_inc,
      dependencies: promises_dep,
    ),
    suite: 'unit',
    timeout: 300,
  )
endforeach

foreach name : ['rwlock', 'rwlock_crowds', 'barrier', 'semaphore', 'once', 'waits', 'guard']
  test(
    name.replace('_', ' '),
    executable('test_' + name, 'test_@0@.c'.format(name), dependencies: [plsync_dep, support_dep]),
    suite: 'unit',
    is_parallel: false,
    timeout: 300,
  )
endforeach

if commands_run_here
  subdir('debug')
  subdir('headers')
endif

if not copies_find_each_other
  subdir_done()
endif

# These tests look inside the library, so they link the archive.
archive_dep = declare_dependency(
  include_directories: [plsync_inc, src_inc, tests_inc],
  compile_args: plsync_cflags,
  link_with: plsync_static,
  dependencies: threads_dep,
)
threaded_test = {'suite': 'unit', 'is_parallel': false, 'timeout': 300}

sleeping_suites = ['mutex', 'cond', 'arrival']
if host_machine.system() != 'windows'
  sleeping_suites += 'fork'
endif
if host_machine.system() == 'linux' and cc.has_header('linux/seccomp.h')
  sleeping_suites += 'sandbox'
endif
foreach name : sleeping_suites
  program = executable(
    'test_' + name,
    'test_@0@.c'.format(name),
    dependencies: [archive_dep, support_dep],
  )
  test(name, program, kwargs: threaded_test)
  if name == 'arrival'
    test('a million arrivals', program, args: '1000000', kwargs: threaded_test + {'suite': 'slow'})
  endif
endforeach

# A 32-bit glibc has both widths of time_t. The library is compiled into the test with each.
time_widths = {'native': []}
if cc.sizeof('void *') == 4 and cc.get_define('__GLIBC__', prefix: '#include <time.h>') != ''
  time_widths += {'64': ['-DTIME_BITS=64', '-D_TIME_BITS=64', '-D_FILE_OFFSET_BITS=64']}
endif
if host_machine.system() != 'windows'
  foreach width, flags : time_widths
    test(
      'time_t ' + width,
      executable(
        'test_time_width_' + width,
        'test_time_width.c',
        flags.length() > 0 ? lib_sources : [],
        c_args: flags,
        dependencies: [archive_dep, support_dep],
      ),
      kwargs: threaded_test,
    )
  endforeach
endif

plugins = []
foreach name : ['first_plugin', 'second_plugin']
  plugins += shared_module(
    name,
    'plugin.c',
    dependencies: archive_dep,
    gnu_symbol_visibility: 'hidden',
    link_args: cc.get_supported_link_arguments('-Wl,--gc-sections', '-Wl,--strip-all'),
  )
endforeach
foreach name, has_copy : {'two_copies': false, 'three_copies': true}
  test(
    name.replace('_', ' '),
    executable(
      'test_' + name,
      'test_copies.c',
      c_args: has_copy ? '-DPROGRAM_HAS_A_COPY' : [],
      dependencies: [support_dep, cc.find_library('dl', required: false), has_copy ? archive_dep : []],
    ),
    args: plugins,
    kwargs: threaded_test,
  )
endforeach
