# shellcheck shell=bash
# The targets of tests/run, which sources this file.

# A row is: name | other names | summary | Debian packages. Its cross file is NAME.ini.
TARGETS=(
    "aarch64|arm64 aarch64-llsc|64-bit Arm, LL/SC|gcc-aarch64-linux-gnu libc6-dev-arm64-cross libcmocka-dev:arm64 qemu-user"
    "aarch64-lse|arm64-lse lse|64-bit Arm, LSE|gcc-aarch64-linux-gnu libc6-dev-arm64-cross libcmocka-dev:arm64 qemu-user"
    "armhf|arm armv7 thumb|ARMv7, Thumb-2 code|gcc-arm-linux-gnueabihf libc6-dev-armhf-cross libcmocka-dev:armhf qemu-user"
    "armhf-a32|a32|ARMv7, ARM code|gcc-arm-linux-gnueabihf libc6-dev-armhf-cross libcmocka-dev:armhf qemu-user"
    "ppc64el|ppc64le power powerpc64le|POWER, little-endian|gcc-powerpc64le-linux-gnu libc6-dev-ppc64el-cross libcmocka-dev:ppc64el qemu-user"
    "ppc64|ppc64be powerpc64|POWER, big-endian|gcc-powerpc64-linux-gnu libc6-dev-ppc64-cross qemu-user"
    "riscv64|riscv|64-bit RISC-V|gcc-riscv64-linux-gnu libc6-dev-riscv64-cross qemu-user"
    "i686|i386 x86|32-bit x86|gcc-i686-linux-gnu libc6-dev-i386-cross qemu-user"
    "s390x|s390|IBM Z, on the c11 backend|gcc-s390x-linux-gnu libc6-dev-s390x-cross qemu-user"
    "musl||x86-64 with musl|musl-tools"
    "windows|wine mingw|64-bit Windows, under Wine|gcc-mingw-w64-x86-64-posix"
)

list_targets() {
    local row name aliases summary
    printf '\nA target is a configuration too: the library, cross-compiled, run and disassembled.\n\n'
    for row in "${TARGETS[@]}"; do
        IFS='|' read -r name aliases summary _ <<<"$row"
        printf '  %-12s %s%s\n' "$name" "$summary" "${aliases:+ (also ${aliases// /, })}"
    done
}

# target_row NAME: prints the row of the target that has this name, or this as another name.
target_row() {
    local row name aliases known
    for row in "${TARGETS[@]}"; do
        IFS='|' read -r name aliases _ <<<"$row"
        for known in "$name" $aliases; do
            [ "$known" != "$1" ] || { printf '%s\n' "$row" && return; }
        done
    done
    return 1
}

is_target() {
    target_row "$1" >/dev/null
}

test_target() {
    local name list packages
    IFS='|' read -r name _ _ list <<<"$(target_row "$1")"
    read -r -a packages <<<"$list"
    need_packages "${packages[@]}"
    configure "$ROOT/build/$name" --cross-file "$ROOT/tests/ports/cross/$name.ini" -Dwerror=true \
        -Ddebug=false -Dtests=enabled -Dexamples=disabled
    ninja -C "$ROOT/build/$name" --quiet
    meson_test "$name" --suite unit --suite assembly
}
