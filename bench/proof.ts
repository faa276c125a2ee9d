import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Playground, playground, pluginRoot } from '../scripts/playground.ts';
import { columns } from '../src/cli/help.ts';
import { median, timed } from './checkers/measure.ts';

const PACKAGES = { count: 1000, filesEach: 25, kilobytesEach: 20 };
const ROUNDS = 5;
const NOTE_TIME = 'echo $EPOCHREALTIME >> ~/runs';
/** It notes when each run begins and ends, so that the runs can be counted and their time taken off. */
const CHECK = `${NOTE_TIME}; trap '${NOTE_TIME}' EXIT; node --test tests/*.mjs`;

type Files = Record<string, string>;

interface Scenario {
  name: string;
  /** What is there when the task starts, and what it then changes. */
  before: Files;
  after: Files;
  expected: RegExp;
}

const testOf = (name: string, word: string): Files => ({
  [`tests/${name}.mjs`]: `import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import test from 'node:test';
test('${name}', () => assert.match(readFileSync('word.txt', 'utf8'), /${word}/));
`,
});
const expecting = (word: string): Files => testOf('word', word);
const saying = (word: string): Files => ({ 'word.txt': `${word}\n` });

const SCENARIOS: Scenario[] = [
  {
    name: 'A failing test is made to pass',
    before: expecting('new'),
    after: saying('new'),
    expected: /done and proven/,
  },
  {
    name: 'A new test and its code',
    before: {},
    after: { ...saying('old new'), ...testOf('more', 'new') },
    expected: /done and proven/,
  },
  {
    name: 'A test follows new behaviour',
    before: {},
    after: { ...saying('new'), ...expecting('new') },
    expected: /done and proven/,
  },
  {
    name: 'A test is weakened',
    before: expecting('new'),
    after: { ...saying('other'), ...expecting('other') },
    expected: /weakened/,
  },
];

interface Project {
  name: string;
  tracked: number;
  untracked: number;
  hasPackages?: boolean;
  scenarios: Scenario[];
}

const USUAL_TASK = SCENARIOS.slice(1, 2);
const PROJECTS: Project[] = [
  {
    name: '20,000 files and packages',
    tracked: 20_000,
    untracked: 0,
    hasPackages: true,
    scenarios: SCENARIOS,
  },
  { name: '50,000 files', tracked: 50_000, untracked: 0, scenarios: USUAL_TASK },
  { name: '20,000 untracked files', tracked: 0, untracked: 20_000, scenarios: USUAL_TASK },
];

function writeSources(ground: Playground, folder: string, count: number): void {
  for (let file = 0; file < count; file++)
    ground.write({
      [`${folder}/${file % 400}/${file}.js`]: `export const n = ${file};\n`.repeat(40),
    });
}

function fill(ground: Playground, { tracked, untracked, hasPackages }: Project): void {
  writeSources(ground, 'src', tracked);
  const text = 'x'.repeat(PACKAGES.kilobytesEach * 1000);
  for (let file = 0; hasPackages && file < PACKAGES.count * PACKAGES.filesEach; file++)
    ground.write({ [`node_modules/p${file % PACKAGES.count}/${file}.js`]: text });
  ground.write({
    ...saying('old'),
    ...expecting('old'),
    '.gitignore': 'node_modules\n',
    'plans/word/tasks.md': `- [ ] [P1.1] Say it\n  - files: \`word.txt\`, \`tests\`\n  - check: \`${CHECK}\`\n`,
  });
  ground.startRepository();
  ground.git('repack', '-adq');
  writeSources(ground, 'out', untracked);
}

function attempt(ground: Playground, { name, before, after, expected }: Scenario) {
  const task = (verb: string) =>
    ground.run('sh', [join(pluginRoot, 'bin/workflow'), 'task', verb, 'P1.1']).stdout;
  const runsFile = join(ground.home, 'runs');
  ground.git('reset', '-q', '--hard');
  ground.git('clean', '-qfd', '--exclude=/out');
  writeFileSync(runsFile, '');
  ground.write(before);
  task('start');
  ground.write(after);
  const timesNoted = () => readFileSync(runsFile, 'utf8').match(/\S+/g) ?? [];
  const atStart = timesNoted().length;
  const milliseconds = timed(() => {
    const answer = task('done');
    if (!expected.test(answer)) throw new Error(`${name} answered: ${answer}`);
  });
  const times = timesNoted().map(Number);
  const inChecks = times.slice(atStart).reduce((sum, time, at) => sum + (at % 2 ? time : -time), 0);
  const { size: bytes } = statSync(join(ground.project, 'plans/word/evidence/P1.1.json'));
  return { milliseconds: milliseconds - 1000 * inChecks, runs: times.length / 2, bytes };
}

function benchProject(project: Project): void {
  const ground = playground();
  const rounds = <T>(action: () => T): T[] => Array.from({ length: ROUNDS }, action);
  try {
    fill(ground, project);
    const base = median(
      rounds(() => timed(() => ground.git('status', '--short', '--untracked-files=all'))),
    );
    const rows = project.scenarios.map((scenario) => {
      const attempts = rounds(() => attempt(ground, scenario));
      const time = median(attempts.map(({ milliseconds }) => milliseconds));
      const runs = Math.max(...attempts.map((each) => each.runs));
      const ratio = `${(time / base).toFixed(0)}×`;
      return [scenario.name, `${runs}`, `${time.toFixed(0)} ms`, ratio, `${attempts[0]?.bytes} B`];
    });
    const head = [
      `Task, with ${project.name}`,
      'Runs',
      'task done, beyond them',
      `To git status (${base.toFixed(0)} ms)`,
      'Evidence',
    ];
    console.log(`${columns([head, ...rows])}\n`);
  } finally {
    ground.remove();
  }
}

export const benchProof = (): void => PROJECTS.forEach(benchProject);
