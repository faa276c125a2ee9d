#!/usr/bin/env bash
# Builds the repositories that cases.jsonl runs in, and prints the case's working directory.
# Usage: fixture.sh EMPTY_DIR main|feat|wt|empty
set -euo pipefail
cd "$1"
export GIT_CONFIG_GLOBAL=/dev/null

new_repo() {
  git init -q -b main "$1"
  git -C "$1" config user.name Dev
  git -C "$1" config user.email dev@example.com
  mkdir "$1/src"
  echo a > "$1/src/a.ts"
  git -C "$1" add -A
}
commit_file() { echo "$2" > "$1/$2"; git -C "$1" add -A; git -C "$1" commit -qm "$2"; }
stage_change() { echo change > "$1/staged.txt"; git -C "$1" add -A; }

new_repo repo
if [[ $2 == empty ]]; then echo "$PWD/repo"; exit; fi

git init -q --bare -b main origin.git
git -C origin.git config receive.denyDeleteCurrent ignore
commit_file repo first
git -C repo remote add origin "$PWD/origin.git"
git -C repo push -qu origin main
commit_file repo unpushed
git -C repo tag v1.2.0
git -C repo config alias.ci commit
git -C repo config alias.co checkout
git -C repo config alias.save '!git add -A && git commit -m save'
git -C repo branch fix/remaining-work
git -C repo branch legacy_name
git -C repo worktree add -q -b feat/wt ../wt
git -C repo switch -qc feat/x
commit_file repo feature
[[ $2 == feat ]] || git -C repo switch -q main

new_repo "other repo"
commit_file "other repo" first
for tree in repo wt "other repo"; do stage_change "$tree"; done
[[ $2 == wt ]] && echo "$PWD/wt" || echo "$PWD/repo"
