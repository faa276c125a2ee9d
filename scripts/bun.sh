#!/bin/sh
# Runs a script of this repository with the Bun that the plugin would use.
root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/hooks/runtime.sh"
find_runtime || { echo "$problem" >&2; exit 1; }
exec_bun "$@"
