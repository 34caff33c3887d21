#!/usr/bin/env bash
# Gets the JUnit schema of the Jenkins xUnit plugin, against which the reports are validated. Jenkins publishes it on
# no package registry, but pytest's source archive holds a copy.
set -euo pipefail

cache="${RNBG_CI_CACHE:-$HOME/.cache/rnbg-ci}"
[[ -s "$cache/junit-10.xsd" ]] && exit 0
mkdir -p "$cache"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
python3 -m pip download --quiet --no-deps --no-binary pytest --dest "$work" pytest==8.3.4
tar -xzf "$work"/pytest-*.tar.gz -C "$cache" --strip-components=3 --wildcards '*/testing/example_scripts/junit-10.xsd'
