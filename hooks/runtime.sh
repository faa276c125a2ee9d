# Finds and starts Bun. Sourced with $root set to the plugin's folder.
# Built-ins only: this runs before every hook.

# Sets $bun, or sets $problem and fails.
find_runtime() {
  # npm keeps the packages beside the plugin when it is itself a dependency.
  if [ ! -d "$root/node_modules/arktype" ] && [ ! -d "$root/../arktype" ]; then
    problem="workflow is off: its packages are missing. Fix: run npm ci --ignore-scripts in $root"
    return 1
  fi
  libc=
  for loader in /lib/ld-musl-*; do [ -e "$loader" ] && libc=-musl; done
  # The plugin's own copy comes first, since it is the tested version.
  for bun in "$root"/node_modules/@oven/bun-*64$libc/bin/bun* "$root"/../@oven/bun-*64$libc/bin/bun*; do
    [ -x "$bun" ] && return 0
  done
  for bun in "$(command -v bun)" "$HOME/.bun/bin/bun"; do
    # Installed without scripts, the bun package leaves only a stub in .bin.
    case $bun in "$root"/node_modules/.bin/*) continue ;; esac
    [ -x "$bun" ] && return 0
  done
  problem="workflow is off: Bun was not found. Fix: install it from https://bun.sh, or run npm ci --ignore-scripts in $root"
  return 1
}

# Nothing may be downloaded, and no .env may switch a guard off.
exec_bun() {
  export WORKFLOW_ROOT="$root"
  exec "$bun" --no-env-file --no-install --config="$root/hooks/bunfig.toml" "$@"
}

# Bun reads the tsconfig.json and package.json of the folder that it starts in, and complains of broken ones.
# src/io/launch.ts goes back.
leave_project() {
  export WORKFLOW_CWD="$PWD"
  cd /
}
