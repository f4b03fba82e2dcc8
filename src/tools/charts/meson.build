# Makes C sources of a page's templates, styles and scripts.
embed_asset = generator(find_program('embed.sh'), arguments: '@INPUT@', output: '@PLAINNAME@.c', capture: true)

report_deps = [cli_dep, cc.find_library('m', required: false)]

report_lib = static_library(
  'report',
  'heat_map.c',
  'lines.c',
  'number.c',
  'page.c',
  'plot.c',
  'rows.c',
  'scatter.c',
  'scale.c',
  'svg.c',
  'table.c',
  embed_asset.process('assets/page.html', 'assets/page.css', 'assets/chart.css'),
  implicit_include_directories: false,
  dependencies: report_deps,
)

report_dep = declare_dependency(link_with: report_lib, dependencies: report_deps)
