import { headCommit } from '../../git/history.ts';
import { lineEndOf } from '../../io/encoding.ts';
import { readText, rewriteText } from '../../io/files.ts';
import { oneLine } from '../../io/text.ts';
import { noteCheckpointTime } from '../catalog/active.ts';
import { checkpointsFile, documentPath, mergeNotesByUnion } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { changing } from '../catalog/worktree.ts';
import {
  type Checkpoint,
  type CheckpointFields,
  formatCheckpoint,
} from '../documents/checkpoints.ts';
import { asPlainText, linesOf, sectionsOf, withBlockAppended } from '../documents/markdown.ts';

function append(work: Work, file: string, block: string): void {
  // OpenSpec's checkpoints go into design.md, which people edit too.
  if (work.layout !== 'openspec') mergeNotesByUnion(work);
  rewriteText(file, (text) => withBlockAppended(text, block, lineEndOf(text)));
}

const toTheSecond = (now: Date): string => now.toISOString().replace(/\.\d+/, '');

export function saveCheckpoint(work: Work, fields: CheckpointFields, now: Date): Checkpoint {
  const checkpoint = { ...fields, time: toTheSecond(now), commit: headCommit(work.root) };
  changing(work, () => {
    append(work, checkpointsFile(work), formatCheckpoint(checkpoint));
    noteCheckpointTime(work, checkpoint.time);
  });
  return checkpoint;
}

export function appendToLog(work: Work, entry: string, now: Date): string {
  const file = documentPath(work, 'log.md');
  changing(work, () => append(work, file, `### ${toTheSecond(now)}\n\n${asPlainText(entry)}`));
  return file;
}

export interface Answer {
  number: number;
  question: string;
  answer: string;
}

function answerSections(text: string) {
  return sectionsOf(linesOf(text), /^/).flatMap(({ title, heading, body }) => {
    const [, number, question = ''] = /^(\d+)\. (.*)/.exec(title) ?? [];
    const last = body.findLast((line) => line.text.trim()) ?? heading;
    const answer = body
      .map((line) => line.text)
      .join('\n')
      .trim();
    const [start, end] = [heading.offset, last.offset + last.text.length];
    return number ? { number: Number(number), question, answer, start, end } : [];
  });
}

export const answersOf = (work: Work): Answer[] =>
  answerSections(readText(documentPath(work, 'answers.md')) ?? '').map(
    ({ number, question, answer }) => ({
      number,
      question,
      answer,
    }),
  );

/** Saves a brainstorm's answer. With the `number` of an earlier one, replaces it. Returns its number. */
export function saveAnswer(
  work: Work,
  { number, question, answer }: Omit<Answer, 'number'> & { number?: number },
): number {
  return changing(work, () => {
    const chosen = number ?? Math.max(0, ...answersOf(work).map((saved) => saved.number)) + 1;
    const block = `## ${chosen}. ${oneLine(question)}\n\n${asPlainText(answer)}`;
    rewriteText(documentPath(work, 'answers.md'), (text) => {
      const old = answerSections(text).find((section) => section.number === chosen);
      if (!old) return withBlockAppended(text, block, lineEndOf(text));
      return (
        text.slice(0, old.start) + block.replace(/\r?\n/g, lineEndOf(text)) + text.slice(old.end)
      );
    });
    return chosen;
  });
}
