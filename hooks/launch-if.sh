#!/bin/sh
# Starts the hook entry script named by $2, if the event matches the regular expression $1.
# An `if` in hooks.json holds one pattern, and the client starts every entry for a command that it cannot read in
# advance, such as `echo $HOME`. This keeps a hook's second entry from starting Bun a second time.
event=$(cat)
printf %s "$event" | grep -Eq -e "$1" || exit 0
printf %s "$event" | sh "${0%launch-if.sh}launch.sh" "$2"
