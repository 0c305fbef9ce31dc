# shellcheck shell=bash
# Runs a command with the tree's programs and the host's files, by bwrap or proot.

# The host's paths that stay visible: all but its programs, libraries and their settings.
host_paths() {
    local path
    for path in /* /var/* /var/lib/* /etc/{passwd,group,hosts,resolv.conf,machine-id}; do
        case $path in
        /usr | /bin | /sbin | /lib | /lib32 | /lib64 | /libx32 | /etc | /lost+found) ;;
        /var | /var/lib | /var/cache | /var/run | /var/lock | /var/lib/dpkg | /var/lib/apt) ;;
        *) [[ -d $path || ($path == /etc/* && -f $path) ]] && printf '%s\0' "$path" ;;
        esac
    done
    for path in "$SOURCE_DIR" "$(pwd -P)"; do
        [[ $path == /usr/*/* || $path == /etc/* || $path == /var/cache/* ]] && printf '%s\0' "$path"
    done
    return 0
}

choose_sandbox() {
    if [[ -n ${CENTIPEDE_SANDBOX:-} ]]; then
        SANDBOX=$CENTIPEDE_SANDBOX
    elif bwrap --ro-bind "$TREE" / /usr/bin/true 2>/dev/null; then
        SANDBOX=bwrap
    else
        SANDBOX=proot
    fi
    case $SANDBOX in
    bwrap) ;;
    proot) need_host_tool proot proot ;;
    *) fail "CENTIPEDE_SANDBOX is '$SANDBOX'; it must be bwrap or proot." ;;
    esac
}

# Neither sandbox passes signals on, and both die of them, taking the command down uncleanly.
# So the sandbox ignores them, and this shell hands them to the command inside.
supervise() {
    (trap '' INT TERM HUP && exec "$@") <&0 &
    local sandbox=$! signal status
    for signal in INT TERM HUP; do
        # shellcheck disable=SC2064 # the signal and the process are fixed now
        trap "kill -$signal \$(cat /proc/$sandbox/task/$sandbox/children) 2>/dev/null || true" $signal
    done
    while :; do
        wait "$sandbox" && status=0 || status=$?
        kill -0 "$sandbox" 2>/dev/null || exit "$status"
    done
}

# proot does not translate the paths of newer system calls, which would then reach the host's files.
# This seccomp program answers them with ENOSYS, so that libraries fall back to the older calls.
write_proot_filter() {
    # clone3, openat2, faccessat2, fchmodat2; then statx and renameat2, whose numbers vary.
    local number calls=(435 437 439 452)
    case $(uname -m) in
    x86_64) calls+=(332 316) ;;
    aarch64 | riscv64) calls+=(291 276) ;;
    *) fail "proot cannot be used on $(uname -m). Allow user namespaces, so that bwrap can." ;;
    esac
    {
        printf '\x20\0\0\0\0\0\0\0' # load the call's number
        for number in "${calls[@]}"; do
            printf '\x15\0\0\x01%b\x01\0\0' "\\x$(printf %02x $((number - 256)))" # if it is this,
            printf '\x06\0\0\0\x26\0\x05\0'                                     # fail it
        done
        printf '\x06\0\0\0\0\0\xff\x7f' # allow the rest
    } >"$TREE/proot-filter.$$"
    mv "$TREE/proot-filter.$$" "$TREE/proot-filter"
}

# Runs the command and exits with its status.
run_in_tree() {
    local path options=() zone=${TZ:-}
    [[ -n $zone ]] || zone=$(readlink /etc/localtime | sed -n 's|.*zoneinfo/||p' || true)
    local inside=(/usr/bin/env "--default-signal=INT,TERM,HUP,QUIT"
        -u LD_LIBRARY_PATH -u LD_PRELOAD -u LC_ALL -u CC -u CXX -u PKG_CONFIG_PATH
        -u CMAKE_PREFIX_PATH -u QT_PLUGIN_PATH -u QML_IMPORT_PATH -u QML2_IMPORT_PATH
        PATH=/usr/bin:/usr/sbin LANG=C.UTF-8 CENTIPEDE_IN_TREE=1 ${zone:+"TZ=$zone"})
    choose_sandbox
    if [[ $SANDBOX == bwrap ]]; then
        while IFS= read -r -d '' path; do
            options+=(--dev-bind-try "$path" "$path")
        done < <(host_paths)
        supervise bwrap --die-with-parent --bind "$TREE" / "${options[@]}" \
            --chdir "$(pwd -P)" "${inside[@]}" "$@"
    else
        while IFS= read -r -d '' path; do
            options+=(-b "$path")
        done < <(host_paths)
        [[ -f $TREE/proot-filter ]] || write_proot_filter
        supervise proot -r "$TREE" "${options[@]}" -w "$(pwd -P)" \
            /usr/bin/setpriv --no-new-privs --seccomp-filter /proot-filter "${inside[@]}" "$@"
    fi
}
