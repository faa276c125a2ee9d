import { count } from '../../src/io/text.ts';
import { buildIndex } from '../../src/skills/activation/ranking/build-index.ts';
import { rank } from '../../src/skills/activation/ranking/rank.ts';
import { bm25 } from './bm25.ts';
import type { Case, Skill } from './cases.ts';
import {
  type Answer,
  decide,
  fired,
  fitThreshold,
  heldOut,
  isFirst,
  isHit,
  isPositive,
  type Outcome,
  type Trial,
} from './figures.ts';

type Ranker = (prompt: string) => Answer;
type Test = (outcome: Outcome) => boolean;

const SMALL_CATALOGUES = [1, 3, 10];

function ours(skills: Skill[], threshold?: number): Ranker {
  const index = buildIndex(skills);
  return (prompt) => {
    const ranked = rank(index, prompt, threshold);
    return {
      names: ranked.filter(({ confident }) => confident).map(({ name }) => name),
      score: ranked[0]?.score ?? 0,
    };
  };
}

const run = (ranker: Ranker, cases: Case[]): Trial[] =>
  cases.map((one) => ({ ...one, ...ranker(one.prompt) }));
const asShipped = (skills: Skill[], cases: Case[]): Outcome[] =>
  decide(run(ours(skills), cases), 0);

const line = (label: string, cells: string[]): string =>
  label.padEnd(34) + cells.map((cell) => cell.padStart(10)).join('');

function row(label: string, columns: Outcome[][], among: Test, test: Test): string[] {
  const chosen = columns.map((outcomes) => outcomes.filter(among));
  const size = chosen[0]?.length;
  const shares = chosen.map(
    (outcomes) => `${((100 * outcomes.filter(test).length) / outcomes.length).toFixed(1)}%`,
  );
  return size ? [line(label, [String(size), ...shares])] : [];
}

function rows(columns: Outcome[][], kinds: string[] = []): string[] {
  const section = (title: string, among: Test, test: Test) => [
    ...row(title, columns, among, test),
    ...kinds.flatMap((kind) =>
      row(`  ${kind}`, columns, (one) => among(one) && one.kind === kind, test),
    ),
  ];
  return [
    ...section('Right skill in the top three', isPositive, isHit),
    ...row('Right skill first', columns, isPositive, isFirst),
    ...section('Negatives that fire', (one) => !isPositive(one), fired),
  ];
}

/**
 * The skills are installed `size` at a time, and each group meets its own prompts and every
 * negative.
 */
function inGroupsOf(size: number, skills: Skill[], cases: Case[]): Outcome[] {
  const outcomes: Outcome[] = [];
  for (let start = 0; start < skills.length; start += size) {
    const group = skills.slice(start, start + size);
    const fitting = cases.filter(
      (one) => !isPositive(one) || group.some(({ name }) => name === one.expect[0]),
    );
    outcomes.push(...asShipped(group, fitting));
  }
  return outcomes;
}

export function report(skills: Skill[], cases: Case[], taught: [string, Skill[]][]): string {
  const kinds = [...new Set(cases.map(({ kind }) => kind))];
  const baseline = run(bm25(skills), cases);
  const threshold = fitThreshold(baseline);
  const repositories = new Set(cases.map(({ fold }) => fold)).size;
  const heading = line('', ['prompts', 'workflow', 'BM25']);
  const lines = [
    `${count(skills.length, 'skill')}, ${count(cases.length, 'prompt')}`,
    '',
    `As shipped, beside BM25 with its threshold (${threshold.toFixed(2)}) fitted to these prompts`,
    heading,
    ...rows([asShipped(skills, cases), decide(baseline, threshold)], kinds),
    '',
  ];
  for (const [file, withExamples] of taught)
    lines.push(`With ${file}`, ...rows([asShipped(withExamples, cases)], kinds), '');
  if (repositories < 2)
    lines.push('No held-out estimate: it needs skills from two or more sources.');
  else {
    const estimates = [heldOut(run(ours(skills, 0), cases)), heldOut(baseline)];
    lines.push(
      `Held out by repository (${repositories}): thresholds fitted on the others`,
      heading,
      ...rows(estimates),
    );
  }
  for (const size of SMALL_CATALOGUES.filter((size) => size < skills.length)) {
    lines.push(
      '',
      `With ${count(size, 'skill')} installed at a time`,
      ...rows([inGroupsOf(size, skills, cases)]),
    );
  }
  return `${lines.join('\n')}\n`;
}
