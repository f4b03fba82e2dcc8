#!/bin/sh
# Prints a text file as C: page.css becomes asset_page_css, its lines followed by a null pointer.
set -eu
printf 'const char *const asset_%s[] = {\n' "$(basename "$1" | tr .- __)"
sed 's/[\\"?]/\\&/g; s/.*/    "&",/' "$1"
printf '    0,\n};\n'
