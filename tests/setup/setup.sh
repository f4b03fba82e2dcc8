# shellcheck shell=bash
# What the project's scripts share: installing packages and configuring a build folder.
# Source it; it sets ROOT to the top of the checkout. It prints only to standard error.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# shellcheck source=tests/setup/packages.sh
source "$ROOT/tests/setup/packages.sh"

say() {
    printf '%s\n' "$*" >&2
}

die() {
    say "$*"
    exit 2
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    else
        sudo "$@"
    fi
}

is_installed() {
    dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# need_packages PACKAGE...: installs those that are missing. NAME:ARCH enables that architecture.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        say "This is not Debian, so nothing is installed for you."
        say "If the build fails, install your system's equivalents of: $*"
        return
    fi
    local native package missing=()
    native=$(dpkg --print-architecture)
    for package in "$@"; do
        if [[ $package == *:* ]]; then
            is_installed "$package" && continue
        elif is_installed "$package:$native" || is_installed "$package:all"; then
            continue
        fi
        missing+=("$package")
    done
    [ ${#missing[@]} -eq 0 ] && return

    [ "$(id -u)" -eq 0 ] || command -v sudo >/dev/null ||
        die "Packages are missing, and there is no sudo. As root: apt-get install ${missing[*]}"
    say "Installing ${#missing[@]} missing Debian packages; this can take a few minutes"
    for package in "${missing[@]}"; do
        [[ $package != *:* ]] || as_root dpkg --add-architecture "${package##*:}"
    done
    quietly as_root apt-get update -qq || say "apt-get update failed; trying the lists that it has."
    quietly as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" ||
        die "Could not install: ${missing[*]}"
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        say "$output"
        return 1
    }
}

# configure FOLDER OPTION...: sets up a Meson build folder, unless it has these options already.
configure() {
    local folder=$1
    shift
    command -v meson >/dev/null || die "Meson 1.0 or later is needed, with Ninja."
    local stamp="$folder/plsync-options" wanted="$ROOT ${CC-} ${CXX-} $*"
    [ -f "$stamp" ] && [ "$(cat "$stamp")" = "$wanted" ] && return
    say "Configuring ${folder#"$ROOT"/}"
    rm -rf "$folder"
    quietly meson setup "$folder" "$ROOT" "$@" || exit 2
    printf '%s\n' "$wanted" >"$stamp"
}
