#!/usr/bin/env bash
# Checks the installers' decisions against made-up package records. It installs nothing.
set -euo pipefail
# shellcheck source=installers/lib/environment.sh
source "$(dirname "$0")/../../installers/lib/environment.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
TREE=$scratch/tree
status=$TREE/var/lib/dpkg/status
mkdir -p "$(dirname "$status")"

expect() {
    [[ $2 == "$3" ]] || fail "$1: expected '$3', got '$2'"
}

readiness() {
    tree_is_ready "$@" && echo ready || echo "not ready"
}

record() {
    printf 'Package: %s\nStatus: %s\n\n' "$1" "$2" >>"$status"
}

while read -r package; do
    record "$package" "install ok installed"
done < <(packages_in programs)
expect "a tree whose filling was cut short" "$(readiness programs)" "not ready"
touch "$TREE.ready"
expect "a filled tree" "$(readiness programs)" "ready"
expect "the tests' packages are apart" "$(readiness programs checks)" "not ready"

project=$SOURCE_DIR
SOURCE_DIR=$scratch
mkdir "$scratch/installers"
sed 's/^\[programs\]$/&\nlibnew-dev/' "$project/installers/dependencies.txt" \
    >"$scratch/installers/dependencies.txt"
expect "a new dependency" "$(missing_packages "$status" programs)" "libnew-dev"
record libnew-dev "install ok half-configured"
expect "an interrupted install" "$(readiness programs)" "not ready"

expect "enter keeps the folder, the input, the arguments and the status" \
    "$(cd "$scratch" && echo in | "$project/installers/enter" sh -c "pwd; cat; echo 'a  b'; exit 7" || echo $?)" \
    "$(printf '%s\n' "$scratch" in 'a  b' 7)"

named=$(cmake -S "$project" -B "$scratch/build" -DCMAKE_DISABLE_FIND_PACKAGE_SQLite3=ON \
    -DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON 2>&1 | grep -oE 'lib[a-z0-9]+-dev' | xargs || true)
expect "plain CMake names all that is missing" "$named" "libsqlite3-dev libcli11-dev"
echo "all checks passed"
