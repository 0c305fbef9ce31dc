# shellcheck shell=bash
# Chooses between the host and the private tree, and runs commands in whichever it is.

# shellcheck source=installers/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
# shellcheck source=installers/lib/tree.sh
source "$SOURCE_DIR/installers/lib/tree.sh"
# shellcheck source=installers/lib/sandbox.sh
source "$SOURCE_DIR/installers/lib/sandbox.sh"

# Debian 13 or newer. Testing and unstable carry no version number.
host_suffices() {
    local id version
    [[ -r /etc/os-release ]] || return 1
    id=$(sed -n 's/^ID=//p' /etc/os-release | tr -d '"')
    version=$(sed -n 's/^VERSION_ID=//p' /etc/os-release | tr -d '"')
    [[ $id == debian ]] && ((${version:-99} >= 13))
}

fill_host() {
    local missing
    mapfile -t missing < <(missing_packages /var/lib/dpkg/status "$@")
    ((${#missing[@]} > 0)) || return 0
    [[ -z ${CENTIPEDE_IN_TREE:-} ]] ||
        fail "the tree lacks ${missing[*]}. Run this from outside installers/enter."
    say "I am going to install these packages on this machine: ${missing[*]}"
    apt_install as_root "${missing[@]}"
}

# in_environment "GROUP..." COMMAND...: installs the groups, runs the command, and exits.
in_environment() {
    local groups
    read -r -a groups <<<"$1"
    shift
    export CCACHE_DIR=${CCACHE_DIR:-$CACHE_DIR/ccache}
    if host_suffices; then
        fill_host "${groups[@]}"
        exec "$@"
    fi
    if ! tree_is_ready "${groups[@]}"; then
        (
            hold_lock "$CACHE_DIR/setup.lock"
            fill_tree "${groups[@]}"
        )
    fi
    run_in_tree "$@"
}
