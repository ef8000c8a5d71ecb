# Shell functions that the checks share. They install what they need on first use. Source this file.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

as_root() {
    if [[ $EUID == 0 ]]; then "$@"; else sudo "$@"; fi
}

debian_install() {
    [[ $(dpkg-query -W -f '${Status}\n' "$@" 2>&1 | grep -c 'ok installed') == "$#" ]] && return
    as_root apt-get update -qq >&2
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >&2
}

rustup_add() {
    # Ask once for each clone, not once for each build.
    local refused=$root/target/no-rustup-$2
    [[ -e $refused ]] && return 1
    timeout 120 rustup "$1" add "$2" >&2 && return
    mkdir -p "$root/target" && touch "$refused"
    return 1
}

has_rustup_target() {
    [[ -d $(rustc --print target-libdir --target "$1") ]] || rustup_add target "$1"
}

has_rustup_source() {
    [[ -d $(rustc --print sysroot)/lib/rustlib/src ]] || rustup_add component rust-src
}

install_emulator() {
    command -v npm >/dev/null || debian_install nodejs npm
    [[ -d $root/.ci/emulator/node_modules ]] || npm ci --silent --prefix "$root/.ci/emulator"
}

# Builds for a bare-metal target, and runs clippy on the package as it does: cross TARGET [ARGUMENTS...]
#
# It uses rustup's library for the target. Where that cannot be had, or with CROSS=debian, it
# builds `core` from source with Debian's compiler, installing that if need be.
cross() (
    target=$1
    shift
    export RUSTC_WORKSPACE_WRAPPER=$root/.ci/lint-and-compile

    if [[ $target == avr-none ]]; then
        # rustup has no library for it, and building one is a nightly feature.
        debian_install gcc-avr avr-libc
        export RUSTC_LOG=error
        if [[ ${CROSS:-} != debian ]] && has_rustup_source; then
            RUSTC_BOOTSTRAP=1 exec cargo build "$@"
        fi
    elif [[ ${CROSS:-} != debian ]] && has_rustup_target "$target"; then
        exec cargo build --target "$target" "$@"
    fi

    debian_install rustc-web cargo-web rust-web-src rust-web-clippy
    linker=$(dirname "$(rustc --print target-libdir)")/bin
    export PATH=/usr/bin:$PATH:$linker RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    exec /usr/bin/cargo build -Zbuild-std=core --target "$target" "$@"
)

# Prints the path of the compiler of a Rust version: rustup's if it has it, and otherwise conda-forge's.
old_rustc() {
    local toolchain prefix=${XDG_CACHE_HOME:-$HOME/.cache}/st7920-lcd/conda-rust-$1
    if toolchain=$(rustup toolchain list | grep -o -m 1 "^$1[^ ]*"); then
        rustup which --toolchain "$toolchain" rustc
    elif [[ -x $prefix/bin/rustc ]] || micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge "rust=$1" >&2; then
        echo "$prefix/bin/rustc"
    else
        echo "Rust $1 is not to be had: run rustup toolchain install $1" >&2
        return 1
    fi
}

oldest_rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$root/Cargo.toml")

# Installs everything at once, because apt and rustup cannot run twice at a time.
install_tools() {
    cargo fmt --version >/dev/null && cargo clippy --version >/dev/null || rustup component add rustfmt clippy
    command -v python3 >/dev/null || debian_install python3
    install_emulator
    local target
    for target in avr-none thumbv6m-none-eabi thumbv7m-none-eabi riscv32imc-unknown-none-elf; do
        cross $target --help >/dev/null
    done
    old_rustc "$oldest_rust" >/dev/null
}

build_firmware() {
    (cd "$1" && cross "$2" --release --locked --quiet --target-dir "$root/target/firmware" "${@:3}")
}

# Builds the programs that judge an emulator's trace. A script that this one starts does not build them again.
build_checkers() {
    [[ ${HAS_CHECKERS:-} ]] ||
        cargo build --locked --quiet --manifest-path "$root/tests/firmware/Cargo.toml" --target-dir "$root/target"
    export HAS_CHECKERS=1
}

# Prints a page's nth block of Rust: snippet PAGE N
snippet() {
    awk -v wanted="$2" '/^```rust/ { inside = ++count == wanted; next } inside && /^```/ { exit } inside' "$root/$1"
}

# Cargo's options for a small program that runs briefly. It reuses the dependencies that the tests have built,
# and does not optimise the driver.
quick_build=(--config profile.dev.opt-level=1 --config profile.dev.package.st7920-lcd.opt-level=0)
