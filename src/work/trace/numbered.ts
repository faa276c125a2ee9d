import { readText } from '../../io/files.ts';
import { documentPath } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { type Line, linesOf, sectionsOf } from '../documents/markdown.ts';
import type { Task } from '../documents/task-list.ts';
import type { Item } from './items.ts';

/** Kiro's "_Requirements: 1.1, 2.3_" and "**Validates: Requirements 1.2**". */
const KIRO_LINK =
  /(?:^[-*+\s]*[_*]*(?:Requirements?|Requisitos|Exigences|需求|要件)[_*]*[:：]|\b_Requirements?:|Validates[_*]*:[_*]* ?Requirements?)(.*)/i;
/** BMAD's "(AC: 1, #2)". */
const STORY_LINK = /\bACs?[: ]\s*((?:AC ?)?#?\d[^)\]]*)/;
const REFERENCE =
  /(?<![\w.-])(?:Req ?|R|AC-?)?(\d+(?:\.\d+)?)(?:\s*(?:[-–]|to|through)\s*#?(\d+(?:\.\d+)?))?(?!\w)/g;
const CRITERION = /^ {0,2}(?:[-*] )?\**(?:\d+\.(\d+)\.?|(\d+)[.)])\**\s+(.*)/;
const REQUIREMENT = /^\W*(?:requirement|requisito|exigence|需求|要件)\s*(\d+)/i;

/** The indented lines below a criterion, such as its When and Then. */
function continuationOf(below: Line[]): string[] {
  const end = below.findIndex(({ text }) => !/^\s+\S/.test(text) || CRITERION.test(text));
  return below.slice(0, end < 0 ? undefined : end).map(({ text }) => text.trim());
}

function criteriaIn(body: Line[], prefix: string, file: string): Item[] {
  return body.flatMap(({ text: first, fenced, number: line }, at) => {
    const [, afterDot, number = afterDot, rest = ''] = (!fenced && CRITERION.exec(first)) || [];
    if (!number) return [];
    const text = [rest, ...continuationOf(body.slice(at + 1))].join(' ');
    return { id: prefix + number, kind: 'acceptance', status: 'open', text, file, line };
  });
}

function kiroCriteria(file: string): Item[] {
  return sectionsOf(linesOf(readText(file) ?? ''), /^/).flatMap(({ title, heading, body }) => {
    const id = REQUIREMENT.exec(title)?.[1];
    if (!id) return [];
    const [own] = sectionsOf(body, /^acceptance criteria$/);
    const criteria = criteriaIn(own?.body ?? body, `${id}.`, file);
    const line = heading.number;
    const whole: Item = { id, kind: 'acceptance', status: 'open', text: title, file, line };
    return criteria.length > 0 ? criteria : whole;
  });
}

/** The acceptance criteria that another tool knows by number: Kiro's `1.2`, or BMAD's `3`. */
export function numberedCriteria(work: Work): Item[] {
  if (work.layout === 'kiro') return kiroCriteria(documentPath(work, 'requirements.md'));
  if (work.layout !== 'bmad') return [];
  const [section] = sectionsOf(linesOf(readText(work.tasksFile) ?? ''), /^acceptance criteria$/);
  return criteriaIn(section?.body ?? [], 'AC', work.tasksFile);
}

/** A whole requirement stands for its criteria, and a range for all between its ends. */
function covered(ids: string[], from: string, to = from): string[] {
  const isUnder = (wanted: string) => (id: string) => id === wanted || id.startsWith(`${wanted}.`);
  const [first, last] = [ids.findIndex(isUnder(from)), ids.findLastIndex(isUnder(to))];
  return first < 0 || last < first ? [...new Set([from, to])] : ids.slice(first, last + 1);
}

/** The IDs that a task names, including any that no criterion has. */
export function criteriaNamedBy({ layout }: Work, task: Task, criteria: Item[]): string[] {
  if (criteria.length === 0) return [];
  const [link, prefix] = layout === 'kiro' ? [KIRO_LINK, ''] : [STORY_LINK, 'AC'];
  const ids = criteria.map(({ id }) => id);
  const lists = [task.text, ...task.details].flatMap((line) => link.exec(line)?.[1] ?? []);
  const references = lists.flatMap((list) => [
    ...list.replace(/\([^()]*\)|_/g, ' ').matchAll(REFERENCE),
  ]);
  const named = references.flatMap(([, from, to]) =>
    covered(ids, prefix + from, to && prefix + to),
  );
  return [...new Set(named)];
}
