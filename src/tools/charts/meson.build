# Each asset becomes an array of lines. bench/report embeds its own in the same way.
report_embedding = files('embedded.c.in')
report_assets = []
foreach file : ['page.html', 'page.css', 'chart.css']
  text = import('fs').read('assets' / file).strip()
  report_assets += configure_file(
    input: report_embedding,
    output: file + '.c',
    configuration: {
      'file': file,
      'symbol': 'report_' + file.underscorify(),
      'lines': text.replace('\\', '\\\\').replace('"', '\\"').replace('\n', '",\n    "'),
    },
  )
endforeach

report_deps = [cli_dep, cc.find_library('m', required: false)]

report_lib = static_library(
  'report',
  'heat_map.c',
  'lines.c',
  'number.c',
  'page.c',
  'plot.c',
  'rows.c',
  'scale.c',
  'svg.c',
  'table.c',
  report_assets,
  implicit_include_directories: false,
  dependencies: report_deps,
)

report_dep = declare_dependency(link_with: report_lib, dependencies: report_deps)
