# Shell functions that install what the checks need, on first use. Source this file.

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

# Installs everything at once, because apt and rustup cannot run twice at a time.
install_tools() {
    cargo fmt --version >/dev/null && cargo clippy --version >/dev/null || rustup component add rustfmt clippy
    command -v python3 >/dev/null || debian_install python3
    install_emulator
    local target
    for target in avr-none thumbv6m-none-eabi thumbv7m-none-eabi riscv32imc-unknown-none-elf; do
        "$root/.ci/cross" $target --help >/dev/null
    done
}

build_firmware() {
    (cd "$1" && "$root/.ci/cross" "$2" --release --locked --quiet --target-dir "$root/target/firmware" "${@:3}")
}

# Builds the programs that judge an emulator's trace. A script that this one starts does not build them again.
build_checkers() {
    [[ ${HAS_CHECKERS:-} ]] ||
        cargo build --locked --quiet --manifest-path "$root/tests/firmware/Cargo.toml" --target-dir "$root/target"
    export HAS_CHECKERS=1
}

readme_snippet() {
    awk '/^```rust/ { inside = 1; next } inside && /^```/ { exit } inside' "$root/README.md"
}

# Cargo's options for a small program that runs briefly. It reuses the dependencies that the tests have built,
# and does not optimise the driver.
quick_build=(--config profile.dev.opt-level=1 --config profile.dev.package.st7920-lcd.opt-level=0)
