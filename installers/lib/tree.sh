# shellcheck shell=bash
# Makes and fills the private Debian 13 tree, for hosts whose own packages are too old.

TREE=$CACHE_DIR/debian13

# The host's own Debian mirror where it has one, since that is known to be reachable.
debian_mirror() {
    local found=${CENTIPEDE_MIRROR:-}
    if [[ -z $found ]] && command -v apt-get >/dev/null; then
        # shellcheck disable=SC2016 # apt expands these fields itself
        found=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' |
            grep -m 1 -E '^https?://' || true)
    fi
    printf '%s\n' "${found:-http://deb.debian.org/debian}"
}

# need_host_tool PROGRAM PACKAGE...
need_host_tool() {
    local program=$1
    shift
    PATH=$PATH:/usr/sbin:/sbin command -v "$program" >/dev/null && return
    command -v apt-get >/dev/null ||
        fail "please install $1 with your system's package manager, then run this again."
    say "installing $* on this machine"
    apt_install as_root "$@"
}

# Proxy and date settings decide whether apt works at all; hooks would name the host's programs.
copy_network_settings() {
    if command -v apt-config >/dev/null; then
        apt-config dump | { grep -E '^Acquire::(https?::|Check-|Retries)' || true; } |
            as_root tee "$TREE/etc/apt/apt.conf.d/90host" >/dev/null
    fi
    as_root cp --dereference --remove-destination /etc/resolv.conf /etc/hosts "$TREE/etc/"
}

# make_tree SUITE. It gets its final name only when whole, so an interrupted run leaves nothing
# to trust.
make_tree() {
    local suite=$1 partial=$TREE.partial proxy=${http_proxy:-}
    need_host_tool debootstrap debootstrap debian-archive-keyring
    if [[ -z $proxy ]] && command -v apt-config >/dev/null; then
        proxy=$(apt-config dump --format '%v%n' Acquire::http::Proxy | head -n 1)
    fi
    as_root rm -rf --one-file-system "$partial"
    # Its own mount namespace, where allowed, takes debootstrap's mounts away however it ends.
    local apart=()
    as_root unshare --mount true 2>/dev/null && apart=(unshare --mount)
    step "fetching the base system" as_root "${apart[@]}" \
        env "PATH=$PATH:/usr/sbin:/sbin" ${proxy:+"http_proxy=$proxy"} \
        debootstrap --variant=minbase "$suite" "$partial" "$(debian_mirror)"
    printf '%s\n' force-unsafe-io 'path-exclude=/usr/share/doc/*' 'path-exclude=/usr/share/man/*' \
        'path-include=/usr/share/doc/*/copyright' 'path-include=/usr/share/*/*centipede*' |
        as_root tee "$partial/etc/dpkg/dpkg.cfg.d/centipede" >/dev/null
    printf '#!/bin/sh\nexit 101\n' | as_root tee "$partial/usr/sbin/policy-rc.d" >/dev/null
    as_root chmod +x "$partial/usr/sbin/policy-rc.d"
    mv "$partial" "$TREE"
    need_host_tool bwrap bubblewrap
}

as_root_in_tree() {
    local command=(env PATH=/usr/sbin:/usr/bin LANG=C.UTF-8 LC_ALL=C.UTF-8 TMPDIR=/tmp "$@")
    if as_root bwrap --bind "$TREE" / true 2>/dev/null; then
        as_root bwrap --die-with-parent --bind "$TREE" / --dev /dev --bind /proc /proc \
            --chdir / "${command[@]}"
    else
        as_root chroot "$TREE" "${command[@]}"
    fi
}

# fill_tree GROUP...
fill_tree() {
    local missing
    if [[ ! -d $TREE ]]; then
        say "this system lacks Debian 13's packages (Qt 6.8 with QtLocation), so I am going to"
        say "make a private Debian 13 tree of about 3 GB in $TREE"
        say "and work inside it. The system itself gains only debootstrap and bubblewrap or proot."
        make_tree trixie
    fi
    need_host_tool bwrap bubblewrap
    mapfile -t missing < <(missing_packages "$TREE/var/lib/dpkg/status" "$@")
    if ((${#missing[@]} > 0)); then
        rm -f "$TREE.ready"
        copy_network_settings
        apt_install as_root_in_tree "${missing[@]}"
    else
        finish_installs as_root_in_tree
    fi
    hand_tree_over
    touch "$TREE.ready"
}

# The tree lives in the user's cache, so the user must be able to delete it.
hand_tree_over() {
    as_root_in_tree apt-get clean
    ((EUID == 0)) || as_root chown -R --no-dereference "$(id -u):$(id -g)" "$TREE"
}

tree_is_ready() {
    [[ -e $TREE.ready && -d $TREE && -z $(missing_packages "$TREE/var/lib/dpkg/status" "$@") ]]
}
