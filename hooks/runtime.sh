# Finds and starts Bun. Sourced with $root set to the plugin's folder.
# Built-ins only: this runs before every hook.

# With install scripts on, Bun's installer moves it to bun.exe, on every system.
# With them off, that file is a stub that prints an error.
was_moved_here() {
  # The package that it left is the quick sign, since a shell reads a file byte by byte.
  for emptied in "$packages"/@oven/bun-*64$libc; do [ -d "$emptied" ] && return 0; done
  read -r first_line <"$bun"
  case $first_line in echo* | '#!'*) return 1 ;; esac
}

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
  for packages in "$root/node_modules" "$root/.."; do
    for bun in "$packages"/@oven/bun-*64$libc/bin/bun*; do [ -x "$bun" ] && return 0; done
    bun=$packages/bun/bin/bun.exe
    [ -x "$bun" ] && was_moved_here && return 0
  done
  for bun in "$(command -v bun)" "$HOME/.bun/bin/bun"; do
    # Installed without scripts, the bun package leaves only a stub in .bin.
    case $bun in "$root"/node_modules/.bin/*) continue ;; esac
    [ -x "$bun" ] && return 0
  done
  problem="workflow is off: Bun was not found."
  problem="$problem Fix: install it from https://bun.sh, or run npm ci --ignore-scripts in $root"
  return 1
}

# Nothing may be downloaded, and no .env may switch a guard off.
exec_bun() {
  export WORKFLOW_ROOT="$root"
  exec "$bun" --no-env-file --no-install --config="$root/hooks/bunfig.toml" "$@"
}

# Bun reads the tsconfig.json and package.json of the folder that it starts in, and complains of
# broken ones. src/io/launch.ts goes back.
leave_project() {
  export WORKFLOW_CWD="$PWD"
  cd /
}

# A compiled entry is used only while its stamp names this plugin and Bun, and nothing is newer.
find_compiled() {
  stamp=$folder/$1.stamp
  [ -f "$stamp" ] && read -r version origin <"$stamp" || return 1
  [ "$origin" = "for|$root|$bun" ] || return 1
  compiled=$folder/$1-$version.js
  for source in "$compiled" "$compiled.jsc" "$bun" \
    "$root/package.json" "$root/src" "$root/.git/logs/HEAD"; do
    [ "$source" -nt "$stamp" ] && return 1
  done
  [ -s "$compiled" ]
}

# Someone may have edited a checkout. Hooks look at their sources only once a conversation.
drop_if_edited() {
  [ -e "$root/.git" ] || return 0
  for stamp; do
    [ -f "$stamp" ] || continue
    # Sourced, since a shell reads a line byte by byte.
    [ -f "${stamp%.stamp}.sources" ] && command . "${stamp%.stamp}.sources" || rm -f "$stamp"
    for source in $sources; do
      [ "$root/$source" -nt "$stamp" ] && rm -f "$stamp" && break
    done
  done
}

# A crash or a full disk can cut a compiled copy short and leave its time alone. Measuring takes a process,
# so hooks do it once a conversation.
drop_if_cut() {
  for stamp; do
    [ -f "$stamp" ] && read -r version origin <"$stamp" || continue
    copy=${stamp%.stamp}-$version.js
    [ -f "$copy.sizes" ] && read -r code bytecode <"$copy.sizes" || code=unknown
    case " $(wc -c "$copy" "$copy.jsc")" in
      *" $code $copy"*[!0-9]"$bytecode $copy.jsc"*) ;;
      *) rm -f "$stamp" ;;
    esac
  done
}

# Starts hooks/$1.ts with the remaining arguments: its compiled copy in $folder, if that is current.
exec_entry() {
  entry=$1
  shift
  # It is over before machine code pays off, unless it has real work such as an index to build.
  export BUN_JSC_thresholdForJITAfterWarmUp=20000
  # Most of a short process's time goes on page faults, and Linux's huge pages spare most of those.
  export MIMALLOC_ALLOW_THP=1
  find_compiled "$entry" 2>/dev/null && exec_bun "$compiled" "$@"
  exec_bun "$root/hooks/from-source.ts" "$entry" "$folder" "for|$root|$bun" "$@"
}
