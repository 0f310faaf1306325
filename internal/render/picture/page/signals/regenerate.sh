#!/bin/sh
# Writes signals.js, signals.d.ts and LICENSE again from the npm package @preact/signals-core.
set -eu
cd "$(dirname "$0")"
version=1.15.0
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$work" && npm pack --silent "@preact/signals-core@$version" >/dev/null && tar -xzf ./*.tgz)
cp "$work/package/LICENSE" LICENSE
cp "$work/package/dist/signals-core.d.ts" signals.d.ts
# The function keeps the library's own names out of the page's scope.
{
	echo "/* @preact/signals-core $version"
	cat LICENSE
	echo "*/"
	echo "export const { batch, computed, effect, signal, untracked } = ((exports, module) => {"
	sed 's|//# sourceMappingURL=.*||' "$work/package/dist/signals-core.min.js"
	echo
	echo "return exports; })({}, {});"
} >signals.js
