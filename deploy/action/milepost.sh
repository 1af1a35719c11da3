#!/bin/bash
# The Action's steps: key, install or sync.
set -euo pipefail

checkout="$(cd "$GITHUB_ACTION_PATH/../.." && pwd)"
home="$RUNNER_TEMP/milepost"

# numba recompiles when the processor or a source file's time differs, so both are fixed for every runner.
export NUMBA_CACHE_DIR="$home/kernels" NUMBA_CPU_NAME=generic

case "$1" in
key)
    cd "$checkout"
    digest="$(
        {
            command -v python
            python --version
            find plugin adapters solver deploy/action pyproject.toml constraints.txt -type f -not -name '*.pyc' -print0 |
                LC_ALL=C sort -z | xargs -0 sha256sum
        } | sha256sum
    )"
    echo "key=milepost-$RUNNER_OS-$RUNNER_ARCH-${digest%% *}" >>"$GITHUB_OUTPUT"
    ;;
install)
    python -m venv --clear "$home"
    cd "$home"
    bin/python -m pip install --quiet --disable-pip-version-check --constraint "$checkout/constraints.txt" "$checkout"
    find lib/*/site-packages/milepost/solver -name '*.py' -exec touch -t 202001010000 {} +
    bin/python -c 'from milepost.solver.warm import warm_up; warm_up()'
    ;;
sync)
    # Titles reach the log. The runner must not take one that looks like ::error:: for a command of its own.
    resume="$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')"
    echo "::stop-commands::$resume"
    trap 'echo "::$resume::"' EXIT
    "$home/bin/milepost" sync "github:$GITHUB_REPOSITORY" --summary "$GITHUB_STEP_SUMMARY" 2>&1
    ;;
esac
