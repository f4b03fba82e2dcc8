# Other libraries' primitives, by the folder of their adapters. Each library is optional.
peers_option = get_option('peers')
is_glibc = cc.has_header_symbol('features.h', '__GLIBC__')
subdir('libitm')

# libgomp is loaded by the trials that need it, and std::barrier is part of C++20.
has_libgomp = peers_option.allowed() and cc.find_library('gomp', required: false).found()
has_std_barrier = peers_option.allowed() and meson.get_compiler('cpp').compiles(
  '#include <barrier>\nstd::barrier<> barrier(1);',
  args: '-std=c++20',
  name: 'std::barrier',
)
absent_dep = dependency('', required: false)

bench_peers = {
  'ck': {
    'dependency': dependency('ck', required: peers_option, include_type: 'system'),
    'names': [
      'ck_fas',
      'ck_fas_eb',
      'ck_ticket',
      'ck_ticket_pb',
      'ck_mcs',
      'ck_clh',
      'ck_anderson',
      'ck_brlock',
      'ck_centralized',
      'ck_combining',
      'ck_dissemination',
      'ck_tournament',
      'ck_mcs_tree',
      'ck_sequence',
    ],
  },
  'pthread': {
    'dependency': dependency('threads', required: peers_option),
    'names': [
      'pthread_spin',
      'pthread_mutex',
      'pthread_cond',
      'pthread_rwlock',
      'pthread_barrier',
      'pthread_once',
      'posix_semaphore',
    ] + (is_glibc ? ['pthread_adaptive', 'pthread_cond_adaptive', 'pthread_recursive'] : []),
  },
  'c11': {
    'dependency': dependency('threads', required: peers_option),
    'names': [
      'one_atomic',
    ],
  },
  'libitm': {
    'dependency': libitm_dep,
    'names': [
      'gnu_tm',
    ],
  },
  'libgomp': {
    'dependency': has_libgomp ? threads_dep : absent_dep,
    'names': [
      'gomp_barrier',
    ],
  },
  'cxx': {
    'dependency': has_std_barrier ? threads_dep : absent_dep,
    'suffix': 'cc',
    'names': [
      'std_barrier',
    ],
  },
  'nsync': {
    'dependency': cc.find_library('nsync', has_headers: 'nsync.h', required: peers_option),
    'names': [
      'nsync_mu',
      'nsync_cv',
    ],
  },
  'abseil': {
    'dependency': dependency('absl_synchronization', required: peers_option, include_type: 'system'),
    'suffix': 'cc',
    'names': [
      'absl_mutex',
      'absl_condvar',
    ],
  },
  'tbb': {
    'dependency': dependency('tbb', version: '>=2021.5', required: peers_option, include_type: 'system'),
    'suffix': 'cc',
    'names': [
      'tbb_mutex',
      'tbb_spin_mutex',
      'tbb_rw_mutex',
      'tbb_spin_rw_mutex',
    ],
  },
}

foreach folder, library : bench_peers
  if library['dependency'].found()
    bench_contender_deps += library['dependency']
    foreach name : library['names']
      bench_adapters += [[name, 'peers/@0@/@1@.h'.format(folder, name), library.get('suffix', 'c')]]
    endforeach
  endif
endforeach
