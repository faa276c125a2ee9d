import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { pluginRoot } from '../scripts/playground.ts';
import { shellQuote } from '../src/io/text.ts';
import { detectProject } from '../src/proof/detect/detect.ts';
import type { Finding } from '../src/proof/finding.ts';

const USAGE = `Usage: npm run bench -- history <checkout> [--check <command>] [--commits <number>] [--from <ref>]
The checkout needs its packages installed and no uncommitted change. In the command, {tests} stands for a commit's test files.`;

// The truth must owe nothing to proof, so it has its own way of telling tests from source.
const TEST =
  /(^|\/)(tests?|__tests__|__snapshots__)\/|[._](test|spec)\.\w+(\.snap)?$|(^|\/)test_[^/]+$/;
const TEST_FILE = /[._](test|spec)\.\w+$|(^|\/)test_[^/]+\.py$|^test\/[^/]+\.js$/;
const SOURCE = /\.([cm]?[jt]sx?|py|go|rs|java)$/;
const NOT_SHIPPED =
  /^(docs?|examples?|benchmarks?|scripts|dist|play\.ts)\b|(^|\/)(\.|bench\/)|\.config\./;
const LIMIT_MS = 300_000;

interface Replay {
  commit: string;
  truth: 'proven' | 'checked';
  standing: string;
  why: string;
  findings: Finding[];
  limits: string[];
  /** The proof's time, in plain runs of the check. */
  cost: number;
}

function timed(program: string, args: string[], cwd: string) {
  const began = performance.now();
  const env = { ...process.env, CI: 'true', PYTHONDONTWRITEBYTECODE: '1' };
  const options = { cwd, env, timeout: LIMIT_MS, maxBuffer: 2 ** 28, encoding: 'utf8' } as const;
  const { status, stdout } = spawnSync(program, args, options);
  return { passed: status === 0, stdout, milliseconds: performance.now() - began };
}

function gitIn(checkout: string) {
  return (...args: string[]): string[] => {
    const { passed, stdout } = timed('git', args, checkout);
    if (!passed) throw new Error(`git ${args.join(' ')} failed in ${checkout}.`);
    return stdout.split('\n').filter(Boolean);
  };
}

/** Undefined for a commit that does not change both source and tests, or whose check fails here. */
function replay(checkout: string, commit: string, template: string): Replay | 'unfit' | undefined {
  const git = gitIn(checkout);
  const changed = (...filter: string[]) =>
    git('diff', '--name-only', '--no-renames', ...filter, `${commit}^`, commit);
  const others = changed().filter((path) => !TEST.test(path));
  const tests = changed('--diff-filter=d').filter((path) => TEST_FILE.test(path));
  const hasSource = others.some((path) => SOURCE.test(path) && !NOT_SHIPPED.test(path));
  if (!hasSource || tests.length === 0) return undefined;

  const check = template.replace('{tests}', tests.map(shellQuote).join(' '));
  git('checkout', '-qf', '--detach', commit);
  const plain = timed('bash', ['-c', check], checkout);
  if (!plain.passed) return 'unfit';
  git('restore', `--source=${commit}^`, '--staged', '--worktree', '--', ...others);
  const truth = timed('bash', ['-c', check], checkout).passed ? 'checked' : 'proven';
  git('reset', '-q', '--hard');

  const flags = ['--base', `${commit}^`, '--check', check, '--json'];
  const proof = timed(join(pluginRoot, 'bin/workflow'), ['prove', ...flags], checkout);
  const {
    standing = 'error',
    error,
    why = error,
    findings = [],
    limits = [],
  } = JSON.parse(proof.stdout || '{}');
  return {
    commit,
    truth,
    standing,
    why,
    findings,
    limits,
    cost: proof.milliseconds / plain.milliseconds,
  };
}

function lineFor({ commit, truth, standing, why, findings, limits, cost }: Replay): string {
  const kinds = [...new Set(findings.map(({ kind }) => kind))].join(', ');
  const line = `${commit.slice(0, 9)} ${standing}, ${cost.toFixed(1)} runs${kinds && ` (${kinds})`}`;
  const verdict = standing === truth ? line : `${line}: plain runs say ${truth}. ${why}`;
  return [verdict, ...limits].join('\n  ');
}

function summaryOf(replays: Replay[], unfit: number): string {
  if (replays.length === 0) return `No commit could be replayed: the check failed on ${unfit}.`;
  const share = (holds: (replay: Replay) => boolean) => replays.filter(holds).length;
  const finds = (wanted: string) =>
    share(({ findings }) => findings.some(({ kind }) => kind === wanted));
  const costs = replays.map(({ cost }) => cost).sort((a, b) => a - b);
  return [
    `${replays.length} commits (${unfit} more left out, since the check fails on them here)`,
    `right standing: ${share(({ truth, standing }) => truth === standing)}`,
    `refused: ${share(({ standing }) => standing !== 'proven' && standing !== 'checked')}`,
    `proven against the plain runs: ${share((each) => each.standing === 'proven' && each.truth === 'checked')}`,
    `with a finding: ${['hollow', 'fitted', 'untested'].map((kind) => `${finds(kind)} ${kind}`).join(', ')}`,
    `median time: ${costs[costs.length >> 1]?.toFixed(1)} plain runs of the check`,
  ].join('\n');
}

/** Replays a project's commits, newest first, and compares each standing with what plain runs say. */
export function benchHistory(args: string[]): void {
  const text = { type: 'string' } as const;
  const options = { check: text, commits: text, from: text };
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  if (!positionals[0]) throw new Error(USAGE);
  const checkout = resolve(process.env.INIT_CWD ?? '.', positionals[0]);
  const git = gitIn(checkout);
  const check = values.check ?? detectProject(checkout).commands.test;
  if (!check || git('status', '--porcelain').length > 0) throw new Error(USAGE);

  const [home = ''] = [...git('branch', '--show-current'), ...git('rev-parse', 'HEAD')];
  const wanted = Number(values.commits ?? 25);
  const replays: Replay[] = [];
  let unfit = 0;
  try {
    for (const commit of git(
      'rev-list',
      '--min-parents=1',
      '--max-parents=1',
      values.from ?? 'HEAD',
    )) {
      if (replays.length === wanted || unfit > wanted) break;
      const outcome = replay(checkout, commit, check);
      if (outcome === 'unfit') unfit++;
      else if (outcome) {
        replays.push(outcome);
        console.log(lineFor(outcome));
      }
    }
  } finally {
    git('checkout', '-qf', home);
  }
  console.log(summaryOf(replays, unfit));
}
