#!/bin/sh
# Like launch.sh, but starts Bun only if the event's command may remove or overwrite a file.
# An `if` in hooks.json cannot do this, since the client takes redirections out before it matches.
event=$(cat)
may_destroy() {
  case " $1" in
    *[!A-Za-z0-9_.-]'rm '* | *[!A-Za-z0-9_.-]'mv '* | *[!A-Za-z0-9_.-]'cp '*) ;;
    *'\'[nt]'rm '* | *'\'[nt]'mv '* | *'\'[nt]'cp '* | *'>'* | *[Rr]emove-[Ii]tem*) ;;
    *'tee '* | *'unlink '* | *'truncate '* | *' of='* | *' -delete'*) ;;
    *) return 1 ;;
  esac
}
# The first look needs no process, and is the last for most commands.
look=$event
[ ${#event} -gt 4000 ] || case $event in *'2>&1'*) look=${event%%'2>&1'*}${event#*'2>&1'} ;; esac
may_destroy "$look" || exit 0

# The command alone, without what only looks like a loss: `>>`, `2>&1`, `=>`, `> /dev/null`, `> /tmp/log`, `git rm`.
line=$(printf '%s\n' "$event" | LC_ALL=C sed -E '
  s/.*"command" *: *"(([^"\\]|\\.)*)".*/\1/
  s/>>|>&[0-9-]|[-=]>|>=|> *\/dev\/|git (rm|mv) |tee -a //g
  s/(>|tee) *\/tmp\/[A-Za-z0-9_.-]+([ ;&|)]|\\n|$)/ /g')
may_destroy "$line" || exit 0
printf %s "$event" | . "$CLAUDE_PLUGIN_ROOT/hooks/launch.sh"
