# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs.

# To build and install the library.
BUILD_PACKAGES=(
    dpkg-dev
    gcc
    libc6-dev
    meson
    ninja-build
    pkg-config
)

# To build plsync-run, plsync-check and plsync-sim.
TOOL_PACKAGES=(
    "${BUILD_PACKAGES[@]}"
    libboost-context-dev
    libdw-dev
    libhwloc-dev
    libjansson-dev
)

# To build and run plsync-bench, with its peers.
BENCH_PACKAGES=(
    "${BUILD_PACKAGES[@]}"
    g++
    libbenchmark-dev
    libhwloc-dev
    libjansson-dev
    libck-dev
    libnsync-dev
    libabsl-dev
    libtbb-dev
)

# For bench/programs.
PROGRAM_PACKAGES=(
    "${TOOL_PACKAGES[@]}"
    python3
    kyotocabinet-utils
    sysbench
    rocksdb-tools
    zstd
    memcached
    libmemcached-tools
    sqlite3
)

# To build everything and pass tests/run.
TEST_PACKAGES=(
    "${BENCH_PACKAGES[@]}"
    libcmocka-dev
    libdw-dev
    libsqlite3-dev
    libboost-context-dev
    clang
    libclang-rt-dev
    valgrind
    python3
    git
    cmake
    make
    xz-utils
    patch
)

# For tests/run slow.
SLOW_TEST_PACKAGES=(
    "${TEST_PACKAGES[@]}"
    chromium
    doxygen
    liburcu-dev
    libjemalloc2
    glibc-source
    abigail-tools
    groff-base
    musl-tools
    zsh
)

# For tests/run proofs.
PROOF_TOOLCHAINS=(x86_64-linux-gnu aarch64-linux-gnu arm-linux-gnueabihf powerpc64le-linux-gnu riscv64-linux-gnu)
PROOF_PACKAGES=(
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    gcc-arm-linux-gnueabihf libc6-dev-armhf-cross
    gcc-powerpc64le-linux-gnu libc6-dev-ppc64el-cross
    gcc-riscv64-linux-gnu libc6-dev-riscv64-cross
)

# For tests/lint.
LINT_PACKAGES=(
    "${TEST_PACKAGES[@]}"
    clang-format
    clang-tidy
    shellcheck
    mypy
    mingw-w64-x86-64-dev
)
