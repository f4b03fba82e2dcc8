# shellcheck shell=bash
# Wine for the windows target of tests/run, which sources this file.

# with_wine COMMAND...: runs the command with a Wine of its own, which leaves ~/.wine alone.
with_wine() (
    need_packages wine wine64
    export WINEPREFIX="$ROOT/build/wine-prefix" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
    mkdir -p "$WINEPREFIX"
    # Started here, Wine's services are not started by each test, nor keep its output open.
    wineserver --persistent
    trap 'wineserver --kill' EXIT
    wineboot --init >/dev/null 2>&1 || die "Wine could not start in $WINEPREFIX."
    "$@"
)
