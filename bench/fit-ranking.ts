import { basename, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf, UsageError } from '../src/io/errors.ts';
import { writeOut } from '../src/io/stdout.ts';
import { didYouMean } from '../src/io/text.ts';
import { TUNING, type Tuning } from '../src/skills/activation/ranking/tuning.ts';
import { readCases, taughtSkills } from './routing/cases.ts';
import { fit, ratesOf, type Sample, sharp } from './routing/fit.ts';
import { START } from './routing/start.ts';

const USAGE = 'Usage: npm run fit:routing -- [--only name,name] [--cost 2] <folder> [<folder> …]';

function samplesIn(folder: string): (Sample & { label: string })[] {
  const { skills, cases } = readCases(folder);
  const taught = taughtSkills(folder, skills).map(([file, skills]) => ({ file, skills }));
  return [{ file: 'no examples', skills }, ...taught].map(({ file, skills }) => ({
    label: `${basename(folder)}, ${file}`,
    skills,
    cases,
  }));
}

/** The other numbers came from four sets, and one set would pull them towards its own prompts. */
function namesToFit(only: string | undefined): (keyof Tuning)[] {
  const known = Object.keys(TUNING);
  const names = only?.split(',') ?? Object.keys(START);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`tuning.ts has no ${unknown}.${didYouMean(unknown, known)}`);
  return names as (keyof Tuning)[];
}

function figures(sample: Sample, tuning: Tuning): string {
  const { hits, falseFires } = ratesOf(sample, tuning, sharp);
  return `${(100 * hits).toFixed(1)}% hits, ${(100 * falseFires).toFixed(1)}% false fires`;
}

try {
  const options = { only: { type: 'string' }, cost: { type: 'string', default: '2' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const cost = Number(values.cost);
  if (!positionals.length || !(cost > 0)) throw new UsageError(USAGE);
  const names = namesToFit(values.only);
  // npm runs scripts in the package's root, and keeps the person's own folder in INIT_CWD.
  const folders = positionals.map((folder) => resolve(process.env.INIT_CWD ?? '.', folder));
  const samples = folders.flatMap(samplesIn);

  const first = { ...TUNING, ...START };
  const start = { ...TUNING, ...Object.fromEntries(names.map((name) => [name, first[name]])) };
  const fitted = fit(samples, start, names, cost);
  const moved = names.filter((name) => fitted[name] !== TUNING[name]);
  const verdict = moved.length ? 'tuning.ts differs from this fit.' : 'tuning.ts has this fit.';
  const lines = [
    ...moved.map((name) => `${name}: ${TUNING[name]} -> ${fitted[name]}`),
    verdict,
    '',
    ...samples.map((one) => `${one.label}: ${figures(one, TUNING)} -> ${figures(one, fitted)}`),
  ];
  writeOut(1, `${lines.join('\n')}\n`);
} catch (error) {
  writeOut(2, `${messageOf(error)}\n`);
  process.exit(error instanceof UsageError ? 2 : 1);
}
