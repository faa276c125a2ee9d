import { clip } from '../io/text.ts';
import { bar, tally } from './progress.ts';
import type { WorkReport } from './report.ts';
import { joined, LOOKS, type Span, span } from './spans.ts';

/** Roomiest first. */
const ROOMY = { name: 40, bar: 10, tally: 'words' } as const;
const SNUG = { name: 20, bar: 5, tally: 'words' } as const;
const TIGHT = { name: 14, bar: 5, tally: 'marks' } as const;

/** Enough for a task's id and its first words. */
const ROOM_FOR_TASK = 20;

const GAP = span('  ');

function summary(work: WorkReport, size: typeof ROOMY | typeof SNUG | typeof TIGHT): Span[] {
  const { tasks } = work;
  const name = span(clip(span(work.name).text, size.name), 'bold');
  if (tasks.total === 0) return [name];
  const standings = joined(tally(tasks, size.tally), size.tally === 'words' ? ', ' : ' ');
  return [
    name,
    span(' '),
    ...bar(tasks, size.bar),
    span(` ${tasks.done}/${tasks.total}`, 'dim'),
    ...(standings.length > 0 ? [GAP, ...standings] : []),
  ];
}

function taskInHand({ boxes, next, status }: WorkReport): Span[] {
  const [first, ...others] = boxes.filter(({ state }) => /^(started|failing)$/.test(state));
  if (first) {
    const { mark, tone } = LOOKS[first.state];
    const more = others.length > 0 ? ` +${others.length}` : '';
    return [span(`${mark} ${first.id}${more} `, tone), span(first.text, 'dim')];
  }
  if (next) return [span(`next ${next.id} ${next.text}`, 'dim')];
  return [span(status === 'draft' ? 'no tasks yet' : status.replace('-', ' '), 'dim')];
}

const lengthOf = (spans: Span[]): number => spans.reduce((sum, { text }) => sum + text.length, 0);

/** The line above the prompt. The task comes last, since the client cuts what does not fit. */
export function lineOf(work: WorkReport, columns: number): Span[] {
  const task = [GAP, ...taskInHand(work)];
  const room = columns - Math.min(lengthOf(task), ROOM_FOR_TASK);
  const fitting = [summary(work, ROOMY), summary(work, SNUG)].find(
    (spans) => lengthOf(spans) <= room,
  );
  return [...(fitting ?? summary(work, TIGHT)), ...task];
}
