import { count } from '../../io/text.ts';
import { type Line, linesOf, plainTitle, sectionsOf } from './markdown.ts';

const LABELS = {
  completed: 'Completed',
  current: 'Current',
  next: 'Next',
  decisions: 'Decisions',
  deadEnds: 'Dead ends',
  notes: 'Notes',
} as const;

type Field = keyof typeof LABELS;

/** Each field is a list of points. */
export type CheckpointFields = Partial<Record<Field, string[]>>;

export interface Checkpoint extends CheckpointFields {
  /** As written in the heading. */
  time: string;
  /** HEAD when it was written. */
  commit?: string;
}

const SPELLINGS: [Field, RegExp][] = [
  ['completed', /^(completed|done)$/],
  ['current', /^(current( status| task| work)?|in progress)$/],
  ['next', /^next( steps?)?$/],
  ['decisions', /^decisions?( made)?$/],
  ['deadEnds', /^(dead ends?|failed approaches)$/],
  ['notes', /^notes?$/],
];

/** How a point must not start, or it would be read back as a label, fence or comment. */
const MARKUP = /^\\*(?:\*\*|```|~~~|<!--|---$)/;

const escaped = (point: string): string => (MARKUP.test(point) ? `\\${point}` : point);
const unescaped = (point: string): string =>
  MARKUP.test(point) ? point.replace(/^\\/, '') : point;

/**
 * Reads labelled text: `Next: …`, `**Next:**` or a heading, each followed by any number of points.
 */
export function readFields(lines: Line[]): CheckpointFields {
  const fields: CheckpointFields = {};
  let field: Field = 'notes';
  for (const { text, heading, fenced } of lines) {
    const [, name = '', rest = ''] = heading
      ? ['', heading.title]
      : (/^(?:[-*] (?=\*\*))?\**([A-Za-z ]{4,20})(?::\**|\*\*:?)(.*)/.exec(text) ?? []);
    const named = fenced
      ? undefined
      : SPELLINGS.find(([, spelling]) => spelling.test(plainTitle(name)))?.[0];
    field = named ?? field;
    const point = (named ? rest : text).trim().replace(/^[-*+]\s+/, '');
    if (!point || point === '---' || point.startsWith('<!-- workflow')) continue;
    fields[field] ??= [];
    fields[field]?.push(unescaped(point));
  }
  return fields;
}

/** Milliseconds, or undefined where day and month could be either way round. */
export function parseTime(time: string | undefined): number | undefined {
  const text = (time ?? '').replace(/[[\]]|\bat\b/g, ' ').trim();
  if (/^\d{1,2}[./-]\d{1,2}[./-]\d{2,4}/.test(text) || !/\d{4}/.test(text)) return undefined;
  const iso = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?( ?(Z|UTC|[+-]\d\d:?\d\d))?)?/.exec(
    text,
  )?.[0];
  return [text, iso ?? ''].map(Date.parse).find(Number.isFinite);
}

/** Oldest first. */
export function readCheckpoints(document: string): Checkpoint[] {
  const checkpoints = sectionsOf(linesOf(document), /^checkpoint\b/)
    .filter(({ title }) => /^checkpoint\s*:/i.test(title))
    .map(({ title, body }) => ({
      time: title.slice(title.indexOf(':') + 1).trim(),
      commit: body
        .map(({ text }) => /^<!-- workflow v\d+ commit (\w+)/.exec(text)?.[1])
        .find(Boolean),
      ...readFields(body),
    }));
  // A merge, or someone who writes the newest on top, can leave them out of order.
  const dated = checkpoints.every(({ time }) => parseTime(time) !== undefined);
  return dated
    ? checkpoints.sort((a, b) => (parseTime(a.time) ?? 0) - (parseTime(b.time) ?? 0))
    : checkpoints;
}

/** The fields that have something, by label. */
export const labelledFields = (fields: CheckpointFields): [label: string, points: string[]][] =>
  (Object.keys(LABELS) as Field[]).flatMap((field) =>
    fields[field]?.length ? [[LABELS[field], fields[field]]] : [],
  );

export function formatCheckpoint(checkpoint: Checkpoint): string {
  const blocks = labelledFields(checkpoint).map(([label, points]) =>
    [`**${label}:**`, ...points.map((point) => `- ${escaped(point)}`)].join('\n'),
  );
  const origin = `<!-- workflow v1${checkpoint.commit ? ` commit ${checkpoint.commit}` : ''} -->`;
  return [`### Checkpoint: ${checkpoint.time}\n${origin}`, ...blocks].join('\n\n');
}

export function ageOf(then: number, now: number): string {
  const minutes = Math.max(0, Math.floor((now - then) / 60_000));
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${count(minutes, 'minute')} ago`;
  const hours = Math.floor(minutes / 60);
  return `${hours < 48 ? count(hours, 'hour') : count(Math.floor(hours / 24), 'day')} ago`;
}
