# Sourced before each tool call that can change files. Only a turn's first such call starts Bun.
event=$(cat)
case $event in *'"session_id":"'*)
  session=${event#*\"session_id\":\"}
  [ -e "$CLAUDE_PLUGIN_DATA/sessions/${session%%\"*}/turn-start.jsonl" ] && exit 0
esac
set -- turn-start
printf %s "$event" | . "$CLAUDE_PLUGIN_ROOT/hooks/launch.sh"
