#!/bin/sh
# Starts the hook entry script named by $1, if the event matches every regular expression after it.
# An `if` in hooks.json holds one pattern, and the client starts every entry for a command that it cannot read in
# advance, such as `echo $HOME`. This keeps a hook's second entry from starting Bun a second time.
entry=$1
shift
event=$(cat)
for pattern; do
  printf %s "$event" | grep -Eq -e "$pattern" || exit 0
done
printf %s "$event" | { set -- "$entry"; . "$CLAUDE_PLUGIN_ROOT/hooks/launch.sh"; }
