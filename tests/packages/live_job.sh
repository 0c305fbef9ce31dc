#!/usr/bin/env bash
# `live_job.sh VIDEO PROGRAM...` runs a live site of four nodes, which take the programs in turn.
# Each camera's footage must come back without each of the other nodes.
set -Eeuo pipefail
# shellcheck source=tests/packages/common.sh
source "$(dirname "$0")/common.sh"

video=$1
programs=("${@:2}")
nodes=(0 1 2 3)
trap 'status=$?; kill $(jobs -p) 2>/dev/null || true; wait; ((status == 0)) || tail live*.log >&2' EXIT

start_site live
centipede site set --site live --code 3,2 >/dev/null
for node in "${nodes[@]}"; do
    program=${programs[node % ${#programs[@]}]}
    "$program" join "$(invite live "c$node" --at "48.0$node,11")" --dir "node$node" \
        --listen "127.0.0.1:$(free_port)" --stream "$video" >/dev/null
    "$program" run --dir "node$node" >"live-$node.log" 2>&1 &
done

all_record() {
    local site
    site=$(json site status --site live || true)
    [[ $site =~ (\"state\":\"recording\",\"n\":3.*){4} ]]
}
soon all_record

# reads_back CAMERA AVOIDED: the two seconds from `from` on.
reads_back() {
    local read
    ((EPOCHSECONDS > from + 4)) &&
        read=$(json retrieve --site live --passphrase-file passphrase --camera "c$1" --avoid "c$2" \
            --from "$from" --to $((from + 2)) -o live.mp4) &&
        [[ $read == *'"gaps":[]'* && $read != *'"bad_shards":'[1-9]* ]]
}
from=$((EPOCHSECONDS + 4))
for camera in "${nodes[@]}"; do
    for avoided in "${nodes[@]}"; do
        ((camera == avoided)) || soon reads_back "$camera" "$avoided"
    done
done
echo "Nodes of ${programs[*]} hold each other's shards, and any two of three give the footage back."
