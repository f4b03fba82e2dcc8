# Each model is NAME.c, which defines NAME_model. Tables and lists show them in this order.
memory_models = [
  'sc',
  'ibm370',
  'tso',
  'pso',
  'rc11',
]

check_model_sources = files(
  'asymmetric.c',
  'memory_model.c',
  'seq_cst.c',
  'store_buffer.c',
)

model_list = ''
foreach name : memory_models
  check_model_sources += files(name + '.c')
  model_list += ' X(@0@)'.format(name)
endforeach
configure_file(
  output: 'list.h',
  configuration: {'MEMORY_MODELS(X)': model_list, 'MEMORY_MODEL_COUNT': memory_models.length()},
)
