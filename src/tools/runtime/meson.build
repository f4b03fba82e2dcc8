# Only Boost.Context's switch is used: linked statically, it brings no C++ run time along.
model_needs = [
  dependency('libdw', required: tools_option),
  dependency('libelf', required: tools_option),
  cc.find_library('boost_context', static: true, required: tools_option),
]
model_found = host_machine.cpu_family() in ['x86_64', 'aarch64']
foreach need : model_needs
  model_found = model_found and need.found()
endforeach
if not model_found
  model_dep = disabler()
  subdir_done()
endif

model_dep = declare_dependency(
  link_with: static_library(
    'model',
    'compile/assembly.c',
    'compile/compile.c',
    'compile/x86.c',
    'debuginfo/debug.c',
    'debuginfo/names.c',
    'debuginfo/places.c',
    'debuginfo/variables.c',
    'fingerprint.c',
    'guard.c',
    'hooks/access.c',
    'hooks/assembly.c',
    'hooks/backend.c',
    'hooks/events.c',
    'hooks/futex.c',
    'hooks/heap.c',
    'hooks/imports.c',
    'hooks/libc.c',
    'hooks/mutex.c',
    'hooks/print.c',
    'hooks/string.c',
    'hooks/sync.c',
    'hooks/thread.c',
    'hooks/time.c',
    'hooks/wide.c',
    'image.c',
    'open.c',
    'resume.c',
    'space.c',
    'thread.c',
    'update.c',
    'wide.c',
    # Hooks run on the subject's stacks, where a canary would differ from run to run.
    c_args: ['-fno-omit-frame-pointer', '-fno-stack-protector'],
    implicit_include_directories: false,
    dependencies: [cli_dep, model_needs],
  ),
  # Lazy binding would also scribble on those stacks, in the first replay only.
  link_args: ['-Wl,-z,now'],
  dependencies: [cli_dep, model_needs, threads_dep],
)

install_data('compile/cxx_library.cpp', 'compile/prelude.h', install_dir: cli_sources_dir / 'src/tools/runtime/compile')

# The runtime compiles the library's slow paths when a subject needs them.
install_subdir(
  '../../lib',
  install_dir: cli_sources_dir / 'src',
  exclude_files: ['meson.build', 'os/meson.build'],
)
