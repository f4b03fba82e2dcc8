bench_report_lib = static_library(
  'bench-report',
  'chart_scenario.c',
  'chart_scaling.c',
  'comparison.c',
  'comparison_text.c',
  'csv.c',
  'fields.c',
  'figures.c',
  'findings.c',
  'html.c',
  'html_machine.c',
  'noise.c',
  'report.c',
  'run.c',
  'saved.c',
  'schema.c',
  'ranking.c',
  'tables.c',
  'terminal.c',
  embed_asset.process('assets/method.html', 'assets/noise.html'),
  dependencies: report_dep,
)

bench_report_dep = declare_dependency(
  link_with: bench_report_lib,
  include_directories: '..',
  dependencies: report_dep,
)
