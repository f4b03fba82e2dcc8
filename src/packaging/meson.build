# What an install has beside the library and the commands. All of it is generated.

cmake_dir = get_option('libdir') / 'cmake/plsync'
foreach name : ['plsyncConfig.cmake', 'plsyncConfigVersion.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: {
      'version': meson.project_version(),
      'pointer_size': cc.sizeof('void *'),
      'libdir': get_option('prefix') / get_option('libdir'),
      'includedir': get_option('prefix') / get_option('includedir'),
      'options': ';'.join(plsync_cflags),
    },
    format: 'cmake@',
    install_dir: cmake_dir,
  )
endforeach

# Meson itself runs on Python, and lends its own if there is no other.
generate = [find_program('python3'), '-B']

vendor_copy = custom_target(
  output: 'vendor',
  depfile: 'vendor.d',
  command: [generate, files('vendor.py'), '@OUTPUT@', '@DEPFILE@'],
  install: true,
  install_dir: get_option('datadir') / 'plsync',
)
function_pages = custom_target(
  output: 'man3',
  depfile: 'man3.d',
  command: [generate, files('function_pages.py'), meson.project_version(), '@OUTPUT@', '@DEPFILE@'],
  install: true,
  install_dir: get_option('mandir'),
)

command_files = []
foreach name : ['run', 'check', 'sim', 'bench']
  if not is_variable('plsync_' + name) or is_disabler(get_variable('plsync_' + name))
    continue
  endif
  command_files += custom_target(
    'plsync-@0@-manual'.format(name),
    output: ['plsync-@0@.1'.format(name), 'plsync-' + name, '_plsync-' + name],
    command: [generate, files('command_files.py'), get_variable('plsync_' + name), '@OUTPUT@'],
    depend_files: files('roff.py'),
    install: true,
    install_dir: [
      get_option('mandir') / 'man1',
      get_option('datadir') / 'bash-completion/completions',
      get_option('datadir') / 'zsh/site-functions',
    ],
  )
endforeach
