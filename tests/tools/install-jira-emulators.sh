#!/bin/sh
# Installs two independent Jira emulators under .tools/, each in its own environment.
set -eu
tools="$(cd "$(dirname "$0")/../.." && pwd)/.tools"

install() {
    [ -e "$tools/$1/installed-$2" ] && return
    "${PYTHON:-python3}" -m venv "$tools/$1"
    "$tools/$1/bin/pip" install --quiet --disable-pip-version-check "$1==$2"
    touch "$tools/$1/installed-$2"
}

install jira820 0.12.0
install backlot 0.1.0
