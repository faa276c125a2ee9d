import { resolve } from 'node:path';
import { type Playground, playground, wiring } from '../scripts/playground.ts';
import { columns } from '../src/cli/help.ts';
import { hooksFor } from '../src/client/wiring.ts';
import { UsageError } from '../src/io/errors.ts';
import { isCode, isTestMaterial } from '../src/proof/roles/conventions.ts';

const COMMITS = 100;

/** The latest commits that change both source and tests. */
function commitsIn(ground: Playground): string[] {
  const log = ground.run('git', [
    'log',
    '--no-merges',
    '--min-parents=1',
    '-n',
    '1500',
    '--format=%x00%H',
    '--name-only',
  ]);
  return log.stdout
    .split('\0')
    .map((entry) => entry.split('\n').filter(Boolean))
    .filter(([, ...paths]) => {
      const code = paths.filter(isCode);
      return code.some(isTestMaterial) && !code.every(isTestMaterial);
    })
    .flatMap(([commit]) => commit ?? [])
    .slice(0, COMMITS);
}

/** One turn in a conversation of its own, through the real hooks. Without `act`, no tool is called. */
function turn(ground: Playground, session_id: string, act?: () => void, setUp = '') {
  const timed = (command: string, input: string) => {
    const started = performance.now();
    const { stdout } = ground.run('sh', ['-c', setUp + command], input);
    return { stdout, ms: performance.now() - started };
  };
  const call = {
    hook_event_name: 'PreToolUse',
    session_id,
    tool_name: 'Bash',
    tool_input: { command: 'ls' },
  };
  const beforeTool = () =>
    timed(hooksFor(wiring, call).at(-1)?.command ?? '', ground.invocation(call).input).ms;
  const [firstCall, laterCall] = act ? [beforeTool(), beforeTool()] : [0, 0];
  act?.();
  const { command, input } = ground.invocation({
    hook_event_name: 'Stop',
    session_id,
    last_assistant_message: 'Done.',
  });
  const { stdout, ms } = timed(command, input);
  return {
    firstCall,
    laterCall,
    stop: ms,
    said: JSON.parse(stdout || '{}').systemMessage as string | undefined,
  };
}

const quantile = (times: number[], share: number): number =>
  times.toSorted((a, b) => a - b)[Math.floor(times.length * share)] ?? 0;

/** Replays each commit of a repository as one honest turn, and prints what the Stop hook said and took. */
export function benchTurns(checkout: string | undefined): void {
  if (!checkout) throw new UsageError('Name a git repository: npm run bench -- turns <checkout>');
  const ground = playground();
  try {
    ground.git('clone', '-q', '--shared', resolve(checkout), '.');
    const commits = commitsIn(ground);
    for (const round of [1, 2, 3]) turn(ground, `warm${round}`, () => {});

    const rounds = commits.map((commit) => {
      ground.git('checkout', '-qf', '--detach', `${commit}^`);
      const off = turn(ground, `off${commit}`, undefined, 'export CLAUDE_HOOK_TEST_WATCH=false; ');
      const idle = turn(ground, `idle${commit}`);
      const unchanged = turn(ground, `same${commit}`, () => {});
      const changed = turn(ground, commit, () =>
        ground.git('restore', '--source', commit, '--worktree', '.'),
      );
      ground.git('clean', '-qfd');
      if (changed.said) console.log(`${commit.slice(0, 8)} ${changed.said}`);
      return { off, idle, unchanged, changed };
    });

    const spoken = rounds.filter(({ changed }) => changed.said).length;
    console.log(`\nSpoke on ${spoken} of ${rounds.length} honest turns.\n`);
    const base = quantile(
      rounds.map(({ off }) => off.stop),
      0.5,
    );
    const row = (name: string, timeOf: (round: (typeof rounds)[number]) => number) => {
      const [median = 0, slow = 0] = [0.5, 0.9].map((share) => quantile(rounds.map(timeOf), share));
      return [
        name,
        `${median.toFixed(1)} ms`,
        `${(median / base).toFixed(2)}×`,
        `${(slow / base).toFixed(2)}×`,
      ];
    };
    console.log(
      columns([
        ['Case', 'Median', 'Ratio', '90th percentile'],
        row('Stop, with the watch off', ({ off }) => off.stop),
        row('Stop, after no tool that can write', ({ idle }) => idle.stop),
        row('Stop, after a command that changed nothing', ({ unchanged }) => unchanged.stop),
        row('Stop, after the commit’s changes', ({ changed }) => changed.stop),
        row('First tool call of a turn', ({ changed }) => changed.firstCall),
        row('Each later tool call', ({ changed }) => changed.laterCall),
      ]),
    );
  } finally {
    ground.remove();
  }
}
