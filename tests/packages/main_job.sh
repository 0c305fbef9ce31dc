#!/usr/bin/env bash
# What a user installs Centipede for, with the programs on PATH: plan, record, lose cameras, and get
# their footage back. It leaves clip.mp4 here. `--console` also drills in the console, on DISPLAY.
set -Eeuo pipefail
# shellcheck source=tests/packages/common.sh
source "$(dirname "$0")/common.sh"

# A legacy encoding and a national grid need the converters' and PROJ's data.
{
    echo id,name,x,y
    for camera in 1 2 3 4 5 6; do
        printf 'c%d,Caf\xe9,%d,%d\n' "$camera" $((380000 + 700 * camera)) $((390000 + 90 * camera ** 2))
    done
} >cameras.csv
fleet=(cameras.csv --epsg 27700 --encoding CP1252)
[[ $(json import "${fleet[@]}") == *'"name":"Café"'*'"lat":53.4'* ]]
centipede drill "${fleet[@]}" --code 5,3 --weakest 1 --report drill.pdf >/dev/null
grep -aq 'FontName.*Inter' drill.pdf

centipede emulate "${fleet[@]}" --code 5,3 --site site --once --json >site.json
centipede retrieve --site site --camera c1 -o before.mp4 >/dev/null
grep -oE '"store": ?"[^"]*' site.json | cut -d '"' -f 4 | sed -n 1,3p | xargs -d '\n' rm -r
centipede retrieve --site site --camera c1 -o clip.mp4 >/dev/null
cmp before.mp4 clip.mp4
centipede export --site site --camera c1 -o case >/dev/null
[[ $(json verify case) == *'"ok":true'* ]]
echo "The footage of a destroyed camera came back whole, and verifies."

if [[ ${1:-} == --console ]]; then
    QT_QPA_PLATFORM=xcb centipede console --unattended --output drill 2>&1 | tee console.log
    [[ -s drill/recovered.mp4 && -s drill/console.png ]]
    [[ $(<console.log) != *qrc:* ]]
fi
