#!/bin/sh
# Starts the hook entry script named by $1.
root=${CLAUDE_PLUGIN_ROOT:-$(cd "$(dirname "$0")/.." && pwd)}
. "$root/hooks/runtime.sh"

# A compiled entry is used only while its stamp names this plugin and Bun, and nothing is newer than the stamp.
is_compiled() {
  [ -f "$1.stamp" ] && [ -s "$1.js" ] && IFS= read -r stamp <"$1.stamp" && [ "$stamp" = "$root|$bun" ] || return 1
  for path in "$1.js" "$1.js.jsc" "$bun" "$root/package.json" "$root/node_modules" "$root/hooks" "$root/src"; do
    [ "$path" -nt "$1.stamp" ] && return 1
  done
  # An installed copy never changes. A checkout does, file by file.
  [ -e "$root/.git" ] || return 0
  for path in "$root"/hooks/*.ts "$root"/src/*/*.ts "$root"/src/*/*/*.ts; do
    [ "$path" -nt "$1.stamp" ] && return 1
  done
  return 0
}

if find_runtime; then
  compiled=$CLAUDE_PLUGIN_DATA/compiled/$1
  [ -n "$CLAUDE_PLUGIN_DATA" ] && is_compiled "$compiled" 2>/dev/null && exec_bun "$compiled.js"
  exec_bun "$root/hooks/from-source.ts" "$1" "$root|$bun"
fi

# Nothing can run. Tell the person once per conversation, and block nothing.
session=$(sed -n 's/.*"session_id" *: *"\([A-Za-z0-9_-]*\)".*/\1/p' | head -n 1)
told="${CLAUDE_PLUGIN_DATA:-${TMPDIR:-/tmp}}/sessions/${session:-unknown}/no-runtime"
[ -d "$told" ] && exit 0
mkdir -p "$told" 2>/dev/null
printf '{"systemMessage":"%s"}\n' "$(printf %s "$problem" | sed 's/[\\"]/\\&/g')"
