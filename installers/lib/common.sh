# shellcheck shell=bash
# What every installer needs: paths, messages, privileges and the dependency list.

SOURCE_DIR=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
CACHE_DIR=${CENTIPEDE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/centipede}
[[ $CACHE_DIR == /* ]] || CACHE_DIR=$PWD/$CACHE_DIR
# The groups of dependencies.txt that build and run the product.
# shellcheck disable=SC2034 # for the scripts that source this
PRODUCT="programs engine console runtime"

say() {
    printf 'centipede: %s\n' "$*" >&2
}

fail() {
    say "$*"
    exit 1
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo --preserve-env=http_proxy,https_proxy,no_proxy "$@"
    elif [[ -t 2 ]]; then
        su root -s /bin/bash -c "PATH=\$PATH:/usr/sbin:/sbin; $(printf '%q ' "$@")" </dev/tty
    else
        fail "installing packages needs root. Install sudo, or run this in a terminal."
    fi
}

# Prints the packages of the named groups, one a line.
packages_in() {
    awk -v wanted=" $* " '
        /^\[/ { on = index(wanted, " " substr($1, 2, length($1) - 2) " "); next }
        on && /^[a-z0-9]/ { print $1 }' "$SOURCE_DIR/installers/dependencies.txt"
}

# missing_packages STATUS_FILE GROUP...
# Asks dpkg's own records, so a changed list and an interrupted install are both noticed.
missing_packages() {
    local status=$1
    shift
    packages_in "$@" | awk '
        FILENAME != "-" { if ($1 == "Package:") name = $2
                          if ($0 ~ /^Status: .* ok installed$/) have[name] = 1
                          next }
        !($1 in have)' "$status" -
}

# Holds an exclusive lock on descriptor 9 until the calling subshell ends.
hold_lock() {
    mkdir -p "$(dirname "$1")"
    exec 9>"$1"
    flock --nonblock 9 || {
        say "waiting for another installer to finish"
        flock 9
    }
}

# Turns a long log on standard input into a line every few seconds, and keeps it whole in $1.
show_progress() {
    local line shown=$SECONDS
    tee -a "$1" | while IFS= read -r line; do
        if ((SECONDS - shown >= 3)); then
            printf '  [%d:%02d] %.90s\n' $((SECONDS / 60)) $((SECONDS % 60)) "${line//$'\r'/}" >&2
            shown=$SECONDS
        fi
    done
}

# step WHAT COMMAND...: runs a noisy command, and shows the end of its log if it fails.
step() {
    local what=$1 log=$CACHE_DIR/setup.log
    shift
    mkdir -p "$CACHE_DIR"
    say "$what"
    if ! "$@" </dev/null 2>&1 | show_progress "$log"; then
        tail -n 25 "$log" >&2
        fail "failed while $what. Running it again resumes. The whole log is $log"
    fi
}

# finish_installs RUNNER. An installer that was killed leaves its apt, which is root's, running.
finish_installs() {
    step "finishing any interrupted install" "$1" env DEBIAN_FRONTEND=noninteractive sh -c \
        'apt-get install --no-download --assume-no -o DPkg::Lock::Timeout=1800
         dpkg --configure -a || true'
}

# apt_install RUNNER PACKAGE...: RUNNER runs a command as root, on the host or in the tree.
apt_install() {
    local apt=("$1" env DEBIAN_FRONTEND=noninteractive)
    shift
    # Ask for the password here, where the prompt is not mixed into a log.
    as_root true || fail "could not become root to install: $*"
    finish_installs "${apt[0]}"
    # One unreachable third-party source must not stop us; a real lack shows in the next step.
    step "reading the package lists" "${apt[@]}" sh -c 'apt-get update || true'
    step "installing $# packages and what they need" "${apt[@]}" sh -c \
        'apt-get install -y --no-remove --no-install-recommends --fix-broken &&
         apt-get install -y --no-remove --no-install-recommends -o Acquire::Retries=3 "$@"' sh "$@"
}
