#!/usr/bin/env bash
# The work of action.yml. Its inputs arrive as variables, so that they stay text.
set -euo pipefail
workflow=$(dirname "$0")/../bin/workflow

has_commit() { git rev-parse -q --verify --end-of-options "$1^{commit}" >/dev/null; }

# If a fetch is refused, workflow names the shallow clone or the missing base as the cause.
if [ "$(git rev-parse --is-shallow-repository)" = true ]; then
  git fetch --quiet --no-tags --unshallow origin "$(git rev-parse HEAD)" || true
fi

base=${PROOF_BASE:-${GITHUB_BASE_REF:-}}
# After a first or a forced push, there is no commit that it was pushed onto.
if [ -z "$base" ] && has_commit "${PUSHED_ONTO:-none}"; then base=$PUSHED_ONTO; fi
base=${base:-${DEFAULT_BRANCH:?Name the ref to compare with in the input base.}}
if ! has_commit "$base" && ! has_commit "origin/$base"; then
  branch=${base#origin/}
  git fetch --quiet --no-tags origin "+refs/heads/$branch:refs/remotes/origin/$branch" || true
fi

flags=("--base=$base")
if [ -n "${PROOF_CHECK:-}" ]; then flags+=("--check=$PROOF_CHECK"); fi
if [ "${PROOF_STRICT:-}" = true ]; then exec "$workflow" prove "${flags[@]}" --strict; fi
exec "$workflow" verify "${flags[@]}"
