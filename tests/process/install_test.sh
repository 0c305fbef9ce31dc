#!/usr/bin/env bash
# `install_test.sh BUILD` installs that build, and uses the result as an outsider would.
set -Eeuo pipefail
# shellcheck source=tests/packages/common.sh
source "$(dirname "$0")/../packages/common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix="$scratch/any prefix"
cmake --install "$1" --prefix "$prefix" >/dev/null
PATH=$prefix/bin:$PATH
cd "$scratch"

cp -r "$prefix/share/doc/centipede/docs/example" .
cmake -S example -B build -G Ninja "-DCMAKE_PREFIX_PATH=$prefix" >/dev/null
cmake --build build
ffmpeg -v error -f lavfi -i testsrc2=size=320x180 -t 3 in.mp4
build/store-and-retrieve in.mp4 .
pictures() {
    ffmpeg -v error -i "$1" -f md5 -
}
[[ $(pictures recovered.mp4) == "$(pictures in.mp4)" ]]
centipede retrieve --site site --camera camera1 -o other.mp4

find "$prefix/share/doc/centipede" -name '*.md' | while read -r page; do
    { grep -oP '\]\(\K(?!https?:)[^)#]+' "$page" || true; } | while read -r target; do
        [[ -e ${page%/*}/$target ]] || { echo "${page##*/} links to $target, which is not installed" && false; }
    done
done

desktop-file-validate "$prefix"/share/applications/*.desktop
# The project has no home page to name.
appstreamcli validate --no-net --override url-homepage-missing=info "$prefix"/share/metainfo/*.xml
for page in "$prefix"/share/man/man1/*; do
    zcat -f "$page" | groff -man -ww -Tascii -P-cbou >"${page##*/}.txt" 2>warnings
    [[ ! -s warnings ]] || { cat warnings && false; }
done
grep -A 12 '^   camera add' centipede.1.gz.txt | grep -e '--at LAT,LON'

# shellcheck source=installers/completion/bash
source "$prefix/share/bash-completion/completions/centipede"
offered() {
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _centipede "$1"
    echo "${COMPREPLY[*]}"
}
[[ $(offered centipede ret) == retrieve ]]
[[ $(offered centipede camera re) == "retire revoke" ]]
[[ $(offered centipede retrieve --site here --cam) == --camera ]]
[[ $(offered centipede plan --js) == --json ]]
[[ $(offered centipede-node --dir "") == "" ]]
[[ $(offered centipede-node --dir here "") == "join run new-card" ]]
echo "all checks passed"
