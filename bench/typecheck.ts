import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Playground, playground, pluginRoot } from '../scripts/playground.ts';
import { benchCheckers } from './checkers/compare.ts';
import { median, PACKAGES, row, timed, timeWrite } from './checkers/measure.ts';

const COMPILERS = ['typescript', 'typescript-6', 'typescript-7'];
const [ROUNDS, MARATHON] = [20, 500];
/** Nearly every file of zod imports this one. */
const FILE = 'src/v4/core/util.ts';
const SIGNATURE = 'export function nullish(input: any): boolean {';

/** Each adds an error on odd rounds and none on even ones, so every answer can be verified. */
const EDITS: Record<string, (text: string, round: number) => string> = {
  'function body': (text, round) => text.replace(SIGNATURE, `$&\n  ${probe(round)}`),
  'new export': (text, round) => `${text}\nexport ${probe(round)}\n`,
  'used signature': (text, round) =>
    text.replace(SIGNATURE, `${SIGNATURE.replace('any', `any, _${round}?: 1`)}\n  ${probe(round)}`),
};

const probe = (round: number) => `const probe${round}: number = ${round % 2 ? "'text'" : round};`;

function fillProject(project: string, compiler: string): void {
  const filter = (path: string) => !['tests', 'benchmarks'].includes(basename(path));
  cpSync(join(PACKAGES, 'zod/src'), join(project, 'src'), { recursive: true, filter });
  for (const folder of ['node_modules/.bin', '.claude'])
    mkdirSync(join(project, folder), { recursive: true });
  symlinkSync(join(PACKAGES, compiler), join(project, 'node_modules/typescript'));
  const compilerOptions = {
    strict: true,
    target: 'ES2022',
    module: 'NodeNext',
    skipLibCheck: true,
    types: [],
  };
  const files = {
    'package.json': { type: 'module' },
    'tsconfig.json': { compilerOptions, include: ['src'] },
    '.claude/super-claude-config.json': {
      workflow: { hooks: { typeChecker: { timeout: 55_000 } } },
    },
  };
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(project, name), JSON.stringify(content));
}

/** Megabytes held by the worker for a project and by its children. */
function residentMemory(project: string): number {
  const rows = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,rss=,args='], {
    encoding: 'utf8',
  }).split('\n');
  const fieldsOf = (row = '') => row.trim().split(/\s+/, 3).map(Number);
  const [worker] = fieldsOf(
    rows.find((row) => row.includes('worker/main.ts') && row.includes(project)),
  );
  const own = rows.map(fieldsOf).filter(([pid, parent]) => pid === worker || parent === worker);
  return Math.round(own.reduce((sum, [, , kilobytes = 0]) => sum + kilobytes, 0) / 1024);
}

function editorIn(ground: Playground) {
  const original = readFileSync(join(ground.project, FILE), 'utf8');
  return (kind: string, round: number): number =>
    timeWrite(ground, FILE, EDITS[kind]?.(original, round) ?? '', round % 2 ? FILE : undefined);
}

/** The tsc-files command on the file as the last edit left it, with one error. */
function timeTscFiles(project: string): number {
  const args = [join(pluginRoot, 'node_modules/@jbabin91/tsc-files/dist/cli.mjs'), FILE];
  return timed(() => {
    const { stdout, stderr } = spawnSync('node', args, { cwd: project, encoding: 'utf8' });
    if (!(stdout + stderr).includes('not assignable'))
      throw new Error(`tsc-files missed the error: ${stderr}`);
  });
}

function measure(compiler: string, knownOneShot: number | undefined) {
  const ground = playground();
  const { project } = ground;
  fillProject(project, compiler);
  const edit = editorIn(ground);
  try {
    const cold = edit('function body', 1);
    const oneShot = knownOneShot ?? median([1, 2, 3].map(() => timeTscFiles(project)));
    const warm = Object.keys(EDITS).map((kind) =>
      median(Array.from({ length: ROUNDS }, (_, n) => edit(kind, n))),
    );
    const memory: number[] = [];
    for (let round = 0; round <= MARATHON; round++) {
      edit('function body', round);
      if (round % 100 === 0) memory.push(residentMemory(project));
    }
    return { cold, oneShot, warm, memory };
  } finally {
    ground.send({ hook_event_name: 'SessionEnd' });
    ground.remove();
  }
}

function benchTypeScript(): void {
  const headings = [
    'TypeScript',
    'Cold',
    ...Object.keys(EDITS).map((kind) => `Warm: ${kind}`),
    'MB at 0, 100 … 500 edits',
  ];
  console.log(
    `Type feedback on an edit of zod's ${FILE}: median of both hook processes, and the gain on tsc-files\n`,
  );
  row(headings);
  row(headings.map(() => '---'));
  // tsc-files is timed once, with TypeScript 5: it does not support 7.
  let oneShot: number | undefined;
  for (const compiler of COMPILERS) {
    const result = measure(compiler, oneShot);
    oneShot = result.oneShot;
    const { version } = JSON.parse(readFileSync(join(PACKAGES, compiler, 'package.json'), 'utf8'));
    const warm = result.warm.map(
      (time) => `${Math.round(time)} ms (${(result.oneShot / time).toFixed(1)}×)`,
    );
    row([version, `${Math.round(result.cold)} ms`, ...warm, result.memory.join(', ')]);
  }
  console.log(`\ntsc-files with TypeScript 5: ${Math.round(oneShot ?? 0)} ms`);
}

/** `npm run bench -- typecheck vue svelte` measures only those. */
export async function benchTypecheck(): Promise<void> {
  const only = process.argv.slice(3);
  if (only.length === 0 || only.includes('typescript')) benchTypeScript();
  benchCheckers(only);
}
