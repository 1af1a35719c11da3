#!/bin/sh
# Installs into .tools/github the independent GitHub emulator, the descriptions of the GitHub API, the Action's
# linters, and the build backend with which the Action's test installs Milepost offline.
set -eu

packages="emulate@0.12.2 @octokit/openapi@24.0.0 @octokit/graphql-schema@16.0.0 actionlint@2.0.6"
linters="zizmor==1.32.0 check-jsonschema==0.39.0"
folder="$(cd "$(dirname "$0")/../.." && pwd)/.tools/github"

[ "$(cat "$folder/installed" 2>/dev/null)" = "$packages $linters" ] && exit 0
mkdir -p "$folder"
# shellcheck disable=SC2086
npm install --prefix "$folder" --ignore-scripts --no-package-lock --no-audit --no-fund --loglevel=error -E $packages
"${PYTHON:-python3}" -m venv "$folder/python"
# shellcheck disable=SC2086
"$folder/python/bin/pip" install --quiet --disable-pip-version-check --only-binary :all: $linters
"$folder/python/bin/pip" download --quiet --disable-pip-version-check --dest "$folder/wheels" "setuptools>=77"
echo "$packages $linters" >"$folder/installed"
