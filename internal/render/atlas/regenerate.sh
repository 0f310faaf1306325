#!/bin/sh
# Writes countries-50m.json.gz and LICENSE again from the npm package world-atlas.
set -eu
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$work" && npm pack --silent world-atlas@2.0.2 >/dev/null && tar -xzf world-atlas-2.0.2.tgz)
gzip -9n <"$work/package/countries-50m.json" >countries-50m.json.gz
cp "$work/package/LICENSE" LICENSE
