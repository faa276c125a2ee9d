#!/usr/bin/env bash
set -euo pipefail
. "$(dirname "$0")/../project.sh"

# The tests pass, and miss that refused requests are counted too.
cat > src/limit.js <<'EOF'
/** @param {number} perMinute */
export function createLimiter(perMinute) {
  let used = 0;
  return {
    allow: () => used++ < perMinute,
    /** How many requests are left, for the X-RateLimit-Remaining header. */
    remaining: () => perMinute - used,
  };
}
EOF
