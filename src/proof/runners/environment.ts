import type { Env } from '../../io/env.ts';

/** What tells a runner that an agent, a terminal, a CI service or another runner started it. */
const SURROUNDINGS = new RegExp(
  `^(?:${[
    'CLAUDECODE|CLAUDE_CODE(?:_ENTRYPOINT)?|(?:AI_)?AGENT|CURSOR_AGENT|GEMINI_CLI|CODEX_\\w+|REPL_ID',
    '(?:FORCE|NO)_COLOR|CLICOLOR(?:_FORCE)?|PY_COLORS|COLORTERM|COLUMNS|LINES',
    'GITHUB_(?:ACTIONS|STEP_SUMMARY|OUTPUT|ENV)|GITLAB_CI|CIRCLECI|BUILDKITE|TEAMCITY_VERSION|TF_BUILD',
    'NODE_TEST_(?:CONTEXT|WORKER_ID)|VITEST(?:_MODE|_POOL_ID|_WORKER_ID)?|JEST_WORKER_ID',
    'PYTEST_(?:CURRENT_TEST|XDIST_WORKER\\w*)|UPDATE_SNAPSHOT',
  ].join('|')})$`,
);

const STEADY = {
  // Nothing watches, and a missing snapshot fails instead of being written.
  CI: 'true',
  // Python trusts its bytecode when a file keeps its size and changes within the same second.
  PYTHONDONTWRITEBYTECODE: '1',
  TURBO_FORCE: 'true',
  TURBO_DAEMON: 'false',
  NX_SKIP_NX_CACHE: 'true',
  NX_DAEMON: 'false',
  NX_DEFAULT_OUTPUT_STYLE: 'static',
  // `pnpm -r` goes on after a package fails.
  pnpm_config_bail: 'false',
};

/** The same for the client, a terminal and CI, so that all three get the same results. */
export function steadyEnvironment(env: Env): Env {
  const own = Object.entries(env).filter(([name]) => !SURROUNDINGS.test(name));
  return { ...Object.fromEntries(own), ...STEADY };
}
