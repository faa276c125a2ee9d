#!/bin/sh
# Starts the hook entry script named by $1. hooks.json sources this file, since a second shell would add a tenth to each hook.
root=$CLAUDE_PLUGIN_ROOT
. "$root/hooks/runtime.sh"

# A compiled entry is used only while its stamp names this plugin and Bun, and nothing is newer than the stamp.
find_compiled() {
  stamp=$folder/$1.stamp
  [ -f "$stamp" ] && read -r version origin <"$stamp" && [ "$origin" = "for|$root|$bun" ] || return 1
  compiled=$folder/$1-$version.js
  for source in "$compiled" "$compiled.jsc" "$bun" "$root/package.json" "$root/src" "$root/.git/logs/HEAD"; do
    [ "$source" -nt "$stamp" ] && return 1
  done
  [ -s "$compiled" ]
}

# Someone may have edited a checkout. Looking at every file is too slow to do more than once a conversation.
drop_outdated_stamps() {
  [ -e "$root/.git" ] && [ -f "$folder/since" ] || return 0
  for source in "$root"/hooks/*.ts "$root"/src/*/*.ts "$root"/src/*/*/*.ts "$root"/src/*/*/*/*.ts; do
    [ "$source" -nt "$folder/since" ] && rm -f "$folder/since" "$folder"/*.stamp && return 0
  done
}

if find_runtime; then
  leave_project
  # A hook is over before machine code pays off, unless it has real work such as an index to build.
  export BUN_JSC_thresholdForJITAfterWarmUp=20000
  case $1 in shell | session-start) export BUN_JSC_useJIT=0 ;; esac
  # Most of a short process's time goes on page faults, and Linux's huge pages spare most of those.
  export MIMALLOC_ALLOW_THP=1
  folder=$CLAUDE_PLUGIN_DATA/compiled
  [ "$1" = session-start ] && drop_outdated_stamps 2>/dev/null
  find_compiled "$1" 2>/dev/null && exec_bun "$compiled"
  exec_bun "$root/hooks/from-source.ts" "$1" "for|$root|$bun"
fi

# Nothing can run. Tell the person once per conversation, and block nothing.
session=$(sed -n 's/.*"session_id" *: *"\([A-Za-z0-9_-]*\)".*/\1/p' | head -n 1)
told="${CLAUDE_PLUGIN_DATA:-${TMPDIR:-/tmp}}/sessions/${session:-unknown}/no-runtime"
[ -d "$told" ] && exit 0
mkdir -p "$told" 2>/dev/null
printf '{"systemMessage":"%s"}\n' "$(printf %s "$problem" | sed 's/[\\"]/\\&/g')"
