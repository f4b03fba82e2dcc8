lib_support_dep = declare_dependency(
  link_with: static_library(
    'lib_support',
    'promises.c',
    'subject.c',
    dependencies: [catalog_dep, support_dep],
  ),
  dependencies: [catalog_dep, support_dep],
)
