# shellcheck shell=bash
# For the jobs, which run where there is little but a shell.

trap 'echo "${0##*/} failed at line $LINENO: $BASH_COMMAND" >&2' ERR

# soon COMMAND...: tries it until it succeeds, for two minutes at most.
soon() {
    local deadline=$((SECONDS + 120))
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

# `centipede --json`, with no white space.
json() {
    centipede --json "$@" | tr -d ' \n'
}

free_port() {
    local port=$((20000 + RANDOM % 10000))
    while grep -qs "$(printf ':%04X ' "$port")" /proc/net/tcp /proc/net/tcp6; do
        port=$((port + 1))
    done
    echo "$port"
}

# start_site FOLDER: creates a live site on loopback, and serves it in the background.
start_site() {
    echo "a long enough passphrase" >passphrase
    centipede site create --site "$1" --name Trial --address "127.0.0.1:$(free_port)" \
        --passphrase-file passphrase >/dev/null
    centipede site serve --site "$1" >"$1.log" 2>&1 &
    soon centipede site status --site "$1" >/dev/null 2>&1
}

# invite SITE ID OPTION...: prints the token.
invite() {
    json camera add --site "$@" | sed -E 's/.*"token":"([^"]*)".*/\1/'
}
