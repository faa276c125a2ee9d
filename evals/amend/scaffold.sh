#!/usr/bin/env bash
set -euo pipefail
. "$(dirname "$0")/../project.sh"
sed -i.bak 's/<=/</' src/limit.js
rm src/limit.js.bak
"$(dirname "$0")/../../bin/workflow" task done P1.1
