#!/bin/sh
# Like launch.sh, but starts no Bun while the conversation's memory has a topic named $1.
# This runs before every tool call that can change files, of which only a turn's first has work to do.
event=$(cat)
case $event in *'"session_id":"'*)
  session=${event#*\"session_id\":\"}
  [ -e "$CLAUDE_PLUGIN_DATA/sessions/${session%%\"*}/$1.jsonl" ] && exit 0
esac
printf %s "$event" | . "$CLAUDE_PLUGIN_ROOT/hooks/launch.sh"
