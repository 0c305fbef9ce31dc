#!/usr/bin/env bash
# Takes the manual's pictures again. The UI tests that drive those views keep them.
set -euo pipefail
docs=$(dirname "$(readlink -f "$0")")

CENTIPEDE_PICTURES=$docs/images "$docs/../installers/test" \
    -R '^(story|plan|live_console|footage|stress_console|codes_console|replicas_console|archive_console|cases_console)$'
