#!/bin/sh
# Starts the hook entry script named by $1. hooks.json sources this file, since a second shell would add a tenth to each hook.
root=$CLAUDE_PLUGIN_ROOT
# An update may be removing this folder. dash would exit with 2, which refuses the tool call.
[ -f "$root/hooks/runtime.sh" ] || exit 0
. "$root/hooks/runtime.sh"

if find_runtime; then
  leave_project
  folder=$CLAUDE_PLUGIN_DATA/compiled
  if [ "$1" = session-start ]; then
    drop_if_edited "$folder/$1.stamp" 2>/dev/null
    # The other entries can wait until this hook has answered.
    { sleep 0.1; drop_if_edited "$folder"/*.stamp; drop_if_cut "$folder"/*.stamp; } </dev/null >/dev/null 2>&1 &
  fi
  case $1 in shell | session-start) export BUN_JSC_useJIT=0 ;; esac
  exec_entry "$1"
fi

# Nothing can run. Tell the person once per conversation, and block nothing.
session=$(sed -n 's/.*"session_id" *: *"\([A-Za-z0-9_-]*\)".*/\1/p' | head -n 1)
told="${CLAUDE_PLUGIN_DATA:-${TMPDIR:-/tmp}}/sessions/${session:-unknown}/no-runtime"
[ -d "$told" ] && exit 0
mkdir -p "$told" 2>/dev/null
printf '{"systemMessage":"%s"}\n' "$(printf %s "$problem" | sed 's/[\\"]/\\&/g')"
