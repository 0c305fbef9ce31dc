#!/usr/bin/env bash
# `installed.sh node|console|service` checks what the Debian packages made of a fresh system. It
# runs there as root, and the last step purges them.
set -Eeuo pipefail
# shellcheck source=tests/packages/common.sh
source "$(dirname "$0")/common.sh"

lacks() {
    ! dpkg-query --show --showformat '${db:Status-Status} ${Package}\n' | grep -E "^installed ($1)"
}

# is_set_up PACKAGE UNIT
is_set_up() {
    [[ $(stat -c '%U %a' "/var/lib/$1") == "$1 700" ]] &&
        grep -qx "User=$1" "/usr/lib/systemd/system/$2.service" &&
        [[ -s /usr/share/man/man1/$1.1.gz && $("$1" --version) == "$1 "* ]]
}

case $1 in
node)
    lacks 'libqt|libgdal'
    is_set_up centipede-node centipede-node
    ;;
console)
    lacks 'g\+\+|gcc$|cmake|make$|.*-dev$'
    is_set_up centipede centipede-coordinator
    ;;
service)
    cd "$(mktemp -d)"
    trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
    start_site site
    centipede-node join "$(invite site gate --at 48,11 --streams 0)" \
        --listen "127.0.0.1:$(free_port)" >/dev/null
    [[ -z $(find /var/lib/centipede-node ! -user centipede-node) ]]
    setpriv --reuid centipede-node --regid centipede-node --clear-groups centipede-node run 2>log &
    soon grep -q 'is running' log
    dpkg --purge centipede centipede-node >/dev/null
    [[ ! -e /usr/bin/centipede-node && -s /var/lib/centipede-node/node.toml ]]
    ;;
esac
