import type { Playground } from '../../scripts/playground.ts';
import { isFile } from '../../src/io/files.ts';
import { median } from '../checkers/measure.ts';

export interface Case {
  name: string;
  ground: Playground;
  /** A shell command line, as the client runs hooks. */
  command: string;
  /** By round, so that each can be a new conversation. */
  input(round: number): string;
  /** What the output must match, so that a hook that failed quickly is not taken for a quick one. */
  expected: RegExp;
}

const WARM_UP = 3;
const ROUNDS = 41;
export const GNU_TIME = '/usr/bin/time';

function millisecondsOf({ name, ground, command, input, expected }: Case, round: number): number {
  const text = input(round);
  const start = performance.now();
  const { stdout, stderr } = ground.run('sh', ['-c', command], text);
  const elapsed = performance.now() - start;
  if (!expected.test(stdout) || stdout.includes('systemMessage'))
    throw new Error(`${name} answered: ${stdout}${stderr}`);
  return elapsed;
}

function peakMegabytesOf({ ground, command, input }: Case): number | undefined {
  if (process.platform !== 'linux' || !isFile(GNU_TIME)) return undefined;
  return Number(ground.run(GNU_TIME, ['-f', '%M', 'sh', '-c', command], input(-1)).stderr) / 1024;
}

/** By round, then by case. The cases take turns, so that the machine's noise falls on all alike. */
export const timeRounds = (cases: Case[], count = ROUNDS): number[][] =>
  Array.from({ length: WARM_UP + count }, (_, round) =>
    cases.map((each) => millisecondsOf(each, round)),
  ).slice(WARM_UP);

export function measure(cases: Case[]): { name: string; median: number; megabytes?: number }[] {
  const rounds = timeRounds(cases);
  return cases.map((each, index) => ({
    name: each.name,
    median: median(rounds.map((times) => times[index] ?? 0)),
    megabytes: peakMegabytesOf(each),
  }));
}
