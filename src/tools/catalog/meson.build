# Every algorithm, by the folder of its adapter. Tests and commands all go through these lists.
catalog = {
  'locks': [
    'tas',
    'ttas',
    'ticket',
    'mcs',
    'anderson',
    'clh',
    'hemlock',
    'reciprocating',
    'cna',
    'spinlock',
    'mutex',
    'recursive_mutex',
    'priority_mutex',
    'rwlock',
  ],
  'barriers': [
    'sense',
    'barrier',
    'combining',
    'dissemination',
    'tournament',
    'mcs_tree',
  ],
  'seqlocks': [
    'seqlock',
  ],
}

# Configure this with NAME, ADAPTER and TEMPLATE to compile a template for one adapter.
catalog_instance = files('instance.c.in')

catalog_sources = files('catalog.c')
catalog_macro = []
foreach folder, names : catalog
  foreach name : names
    catalog_macro += 'X(@0@)'.format(name)
    catalog_sources += configure_file(
      input: catalog_instance,
      output: 'entry_@0@.c'.format(name),
      configuration: {
        'NAME': name,
        'ADAPTER': 'catalog/@0@/@1@.h'.format(folder, name),
        'TEMPLATE': 'catalog/entry_template.h',
      },
    )
  endforeach
endforeach
configure_file(
  output: 'catalog_names.h',
  configuration: {'CATALOG_NAMES(X)': ' '.join(catalog_macro)},
)

catalog_dep = declare_dependency(
  link_with: static_library(
    'catalog',
    catalog_sources,
    include_directories: tools_inc,
    dependencies: plsync_dep,
    build_by_default: false,
  ),
  include_directories: tools_inc,
  dependencies: plsync_dep,
)

# The commands compile adapters when they run.
if build_commands
  install_data('adapter.h', 'catalog.h', 'entry_template.h', 'lock_file.h', 'traits.h', install_dir: cli_sources_dir / 'src/tools/catalog')
  foreach folder, names : catalog
    install_subdir(folder, install_dir: cli_sources_dir / 'src/tools/catalog')
  endforeach
endif
