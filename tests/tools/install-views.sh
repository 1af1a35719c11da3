#!/bin/sh
# Installs into .tools/views what checks the output independently: Mermaid, Atlassian's wiki parser and axe.
set -eu

bundles="mermaid@11.17.2 axe-core@4.14.1"
parser="@atlaskit/editor-wikimarkup-transformer@12.2.2"
folder="$(cd "$(dirname "$0")/../.." && pwd)/.tools/views"

[ "$(cat "$folder/installed" 2>/dev/null)" = "$bundles $parser" ] && exit 0
mkdir -p "$folder"
npm install --prefix "$folder" --ignore-scripts --legacy-peer-deps --no-package-lock --no-audit --no-fund \
    --loglevel=error -E "$parser"
# These run in a browser from one file each, so their dependencies are not needed.
for bundle in $bundles; do
    mkdir -p "$folder/${bundle%@*}"
    cd "$folder/${bundle%@*}"
    archive="$(npm pack --silent "$bundle")"
    tar -xzf "$archive" --strip-components=1
    rm "$archive"
done
echo "$bundles $parser" >"$folder/installed"
