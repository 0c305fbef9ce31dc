# shellcheck shell=bash
# shellcheck disable=SC2153 # common.sh sets CACHE_DIR
# A Debian 13 tree with one ARM architecture's compiler and libraries. Each has a tree of its own,
# since some -dev packages cannot be installed beside another architecture's.

cross_packages() {
    packages_in programs packaging cross
    # Debian has no ISA-L for armhf, so cross-build compiles its source package.
    packages_in engine | sed "s/\$/:$1/" | grep -vx libisal-dev:armhf
    echo "crossbuild-essential-$1"
}

# in_cross_tree ARCHITECTURE COMMAND...: fills the tree, runs the command, and exits.
in_cross_tree() {
    local architecture=$1 wanted
    shift
    TREE=$CACHE_DIR/debian13-$architecture
    mapfile -t wanted < <(cross_packages "$architecture")
    if [[ ! -d $TREE || $(cat "$TREE.ready" 2>/dev/null) != "${wanted[*]}" ]]; then
        (
            hold_lock "$TREE.lock"
            say "making a Debian 13 tree for $architecture in $TREE"
            [[ -d $TREE ]] || make_tree trixie
            copy_network_settings
            as_root_in_tree dpkg --add-architecture "$architecture"
            as_root_in_tree sed -i '/^deb-src /d; p; s/^deb /deb-src /' /etc/apt/sources.list
            apt_install as_root_in_tree "${wanted[@]}"
            hand_tree_over
            echo "${wanted[*]}" >"$TREE.ready"
        )
    fi
    export CCACHE_DIR=${CCACHE_DIR:-$CACHE_DIR/ccache}
    run_in_tree "$@"
}
