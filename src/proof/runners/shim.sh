# Stands in front of a program during a check. The stub that reads it in has set
# $program, $folder (the run's), $runners (this file's folder) and $preload.

others=
rest=$PATH:
while [ -n "$rest" ]; do
  entry=${rest%%:*} rest=${rest#*:}
  [ "$entry" = "$folder/bin" ] || others=${others:+$others:}$entry
done
# A version manager that looks for the system's program finds us again, in the same process.
[ "$WORKFLOW_SHIM" = "$$ $program" ] && PATH=$others
export WORKFLOW_SHIM="$$ $program" WORKFLOW_CHECK_FOLDER="$folder"
real=$(PATH=$others; command -v "$program") || { echo "$program: command not found" >&2; exit 127; }

# A script may have replaced these variables, and turbo's strict mode drops some.
case $NODE_OPTIONS in *"$preload"*) ;; *) export NODE_OPTIONS="$preload${NODE_OPTIONS:+ $NODE_OPTIONS}" ;; esac
case $PYTHONPATH in "$runners/python"*) ;; *) export PYTHONPATH="$runners/python${PYTHONPATH:+:$PYTHONPATH}" ;; esac
export PYTHONDONTWRITEBYTECODE=1

case "${program##*/} $* " in
  node*" --permission "* | node*" --experimental-permission "*)
    # It may read neither the preload nor the run's folder.
    NODE_OPTIONS=${NODE_OPTIONS%%"$preload"*}${NODE_OPTIONS#*"$preload"} ;;
  "node --test "* | "node -"*" --test "*)
    : >"$folder/results/0-node.jsonl"
    for word; do
      shift
      case $word in --watch | --watch-preserve-output) ;; *) set -- "$@" "$word" ;; esac
    done ;;
  "make "*) set -- -k "$@" ;;
  "pnpm "*) export npm_config_bail=false ;;
  "go "*test\ * | "cargo "*test\ * | "cargo t "* | "bun test "* | "bun -"*" test "*)
    # These take no reporter from the environment, so a wrapper runs them.
    root=$runners/../../..
    bun=$(. "$root/hooks/runtime.sh"; find_runtime && echo "$bun")
    if [ -n "$bun" ]; then
      # Started elsewhere, as the project's .env and bunfig.toml must have no say in it.
      cwd=$PWD
      cd / && exec "$bun" --no-env-file --no-install --config="$root/hooks/bunfig.toml" \
        "$runners/wrapped/main.ts" "$folder" "$cwd" "$real" "$@"
    fi ;;
esac
exec "$real" "$@"
