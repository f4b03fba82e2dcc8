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

# Each suite, with the sources that it needs besides its own.
suites = {
  'backends': files('other_backend.c', 'other_unit.c'),
  'broken': broken_entries,
  'catalog': [],
  'guard': [],
  'layout': [],
  'waits': [],
}
if host_machine.system() != 'windows'
  suites += {'fork': [], 'waiting': []}
endif
if sleeps_on_futexes and cc.has_header('linux/seccomp.h')
  suites += {'sandbox': []}
endif

# Broken locks do race.
sanitizer_options = {'broken': 'report_bugs=0'}

foreach name, sources : suites
  program = executable(
    'test_' + name,
    'test_@0@.c'.format(name),
    sources,
    dependencies: lib_support_dep,
  )
  test(name, program, env: {'TSAN_OPTIONS': sanitizer_options.get(name, '')}, kwargs: threaded_test)
endforeach

program = executable(
  'test_arrival',
  'test_arrival.c',
  lib_sources,
  c_args: '-DPLS_IMPL_NO_SPINNING',
  dependencies: [archive_dep, support_dep, os_deps],
)
test('arrival', program, kwargs: threaded_test)
test('a million arrivals', program, args: '1000000', kwargs: threaded_test + {'suite': 'slow'})

# ThreadSanitizer holds signals back, and wakes sleepers to deliver them.
if host_machine.system() == 'linux' and get_option('b_sanitize') != 'thread'
  program = executable(
    'test_stalls',
    'test_stalls.c',
    link_args: '-Wl,--wrap=clock_gettime',
    dependencies: [archive_dep, support_dep],
  )
  test('stalls', program, kwargs: threaded_test)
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
test(
  'copies',
  executable(
    'test_copies',
    'test_copies.c',
    dependencies: [archive_dep, support_dep, cc.find_library('dl', required: false)],
  ),
  args: plugins,
  kwargs: threaded_test,
)
