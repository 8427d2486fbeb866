# Sourced by the checks that need packages, or build for another target.

# install PACKAGE…: gets Debian's packages, unless they are there.
install() {
    dpkg -s "$@" >/dev/null 2>&1 && return
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
}

# cross ARGUMENT…: runs cargo for the target that the variable `target` names.
cross() {
    if [ -d "$(rustc --print sysroot)/lib/rustlib/$target" ]; then
        CARGO_BUILD_TARGET=$target cargo "$@"
    else
        # Debian's compiler builds `core` from its source, and rustup's linker links it.
        install rustc-web cargo-web rust-web-src
        local linker variable=${target//-/_}
        linker=$(rustc --print target-libdir)/../bin/rust-lld
        env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_BUILD_TARGET="$target" \
            "CARGO_TARGET_${variable^^}_LINKER=$linker" /usr/bin/cargo -Zbuild-std=core "$@"
    fi
}
