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
  'arrival': [],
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
if host_machine.system() == 'linux' and cc.has_header('linux/seccomp.h')
  suites += {'sandbox': []}
endif

# Broken locks do race.
sanitizer_options = {'broken': 'report_bugs=0'}

foreach name, sources : suites
  program = executable(
    'test_' + name,
    'test_@0@.c'.format(name),
    sources,
    dependencies: name in ['arrival', 'fork', 'sandbox'] ? [archive_dep, support_dep] : lib_support_dep,
  )
  test(name, program, env: {'TSAN_OPTIONS': sanitizer_options.get(name, '')}, kwargs: threaded_test)
  if name == 'arrival'
    test('a million arrivals', program, args: '1000000', kwargs: threaded_test + {'suite': 'slow'})
  endif
endforeach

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
