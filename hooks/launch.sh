#!/bin/sh
# Starts the hook entry script named by $1.
root=${CLAUDE_PLUGIN_ROOT:-$(cd "$(dirname "$0")/.." && pwd)}
. "$root/hooks/runtime.sh"

find_runtime && exec_bun "$root/hooks/$1.ts"

# Nothing can run. Tell the person once per conversation, and block nothing.
session=$(sed -n 's/.*"session_id" *: *"\([A-Za-z0-9_-]*\)".*/\1/p' | head -n 1)
told="${CLAUDE_PLUGIN_DATA:-${TMPDIR:-/tmp}}/sessions/${session:-unknown}/no-runtime"
[ -d "$told" ] && exit 0
mkdir -p "$told" 2>/dev/null
printf '{"systemMessage":"%s"}\n' "$(printf %s "$problem" | sed 's/[\\"]/\\&/g')"
