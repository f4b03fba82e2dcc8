# Each model is NAME.c, which defines NAME_model. Tables and lists show them in this order.
# `--model all` means those up to rc11.
memory_models = [
  'sc',
  'ibm370',
  'tso',
  'pso',
  'rc11',
  'pc',
  'wo',
  'rcsc',
  'rcpc',
  'alpha',
  'rmo',
  'power',
  'armv8',
  'riscv',
]

check_model_sources = files(
  'asymmetric.c',
  'axioms/candidate.c',
  'axioms/classic.c',
  'axioms/ported.c',
  'axioms/propagation.c',
  'axioms/relation.c',
  'memory_model.c',
  'port.c',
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
