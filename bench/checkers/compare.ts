import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Playground, playground } from '../../scripts/playground.ts';
import { median, PACKAGES, row, timed, timeWrite } from './measure.ts';
import { SAMPLES, type Sample } from './projects.ts';

/** The tool and the hooks take turns, so that a busy spell of the machine slows both. */
const TURNS = 3;
const EDITS_PER_TURN = 8;

type Edit = Sample['edits']['local'];

function fillProject(project: string, { files, settings, packages }: Sample): void {
  const place = (name: string) => {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    return join(project, name);
  };
  const values = {
    ...settings,
    'package.json': { type: 'module' },
    '.claude/super-claude-config.json': {
      workflow: { hooks: { typeChecker: { timeout: 55_000 } } },
    },
  };
  for (const [name, value] of Object.entries(values))
    writeFileSync(place(name), JSON.stringify(value));
  for (const [name, text] of Object.entries(files)) writeFileSync(place(name), text);
  for (const name of packages) symlinkSync(join(PACKAGES, name), place(`node_modules/${name}`));
}

function timeCommand(
  { run }: Playground,
  { command: [script = '', ...args] }: Sample,
  { faulty }: Edit,
): number {
  return timed(() => {
    const { stdout, stderr, status } = run('node', [join(PACKAGES, script), ...args]);
    if (status === 0 || !stdout.includes(faulty))
      throw new Error(`${script} missed the error: ${stdout}${stderr}`);
  });
}

function compare(ground: Playground, sample: Sample, edit: Edit): { own: number; hooks: number } {
  const right = sample.files[edit.file] ?? '';
  const wrong = right.replace(edit.from, edit.to);
  const spoil = () => timeWrite(ground, edit.file, wrong, edit.faulty);
  const mend = () => timeWrite(ground, edit.file, right);
  const own: number[] = [];
  const hooks: number[] = [];
  for (let turn = 0; turn < TURNS; turn++) {
    for (let count = 0; count < EDITS_PER_TURN; count += 2) hooks.push(spoil(), mend());
    spoil();
    own.push(timeCommand(ground, sample, edit));
    mend();
  }
  return { own: median(own), hooks: median(hooks) };
}

function measure(sample: Sample): string[] {
  const ground = playground();
  fillProject(ground.project, sample);
  try {
    const { file } = sample.edits.local;
    const cold = timeWrite(ground, file, `${sample.files[file]}\n`);
    const cells = Object.values(sample.edits).map((edit) => {
      const { own, hooks } = compare(ground, sample, edit);
      return `${Math.round(hooks)} ms of ${Math.round(own)} (${(own / hooks).toFixed(1)}×)`;
    });
    const [tool = ''] = sample.packages;
    const { version } = JSON.parse(readFileSync(join(PACKAGES, tool, 'package.json'), 'utf8'));
    return [sample.name, `${tool} ${version}`, `${Math.round(cold)} ms`, ...cells];
  } finally {
    ground.send({ hook_event_name: 'SessionEnd' });
    ground.remove();
  }
}

export function benchCheckers(only: string[]): void {
  const headings = [
    'Project',
    'Tool',
    'Cold',
    'Warm: inside a shared file',
    'Warm: a used signature',
  ];
  console.log(
    "\nOther checkers, in 241 generated files: median of both hook processes, and the gain on the tool's own command\n",
  );
  row(headings);
  row(headings.map(() => '---'));
  for (const sample of SAMPLES)
    if (only.length === 0 || only.includes(sample.name)) row(measure(sample));
}
