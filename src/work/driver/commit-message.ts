import type { Checkout } from '../../git/commits/branch.ts';
import { habitsOf, MAX_TITLE, suggestedType } from '../../git/commits/message.ts';
import type { ChangedFile } from '../../git/files.ts';
import { clip, oneLine } from '../../io/text.ts';
import { goalOf } from '../catalog/contents.ts';
import type { Task } from '../documents/task-list.ts';
import { evidenceOf } from '../evidence/read.ts';
import type { Drive } from './drive.ts';

/** Under the limits that commitlint and gitlint come with. */
const MAX_LINE = 72;

function subjectOf({ work }: Drive, tasks: Task[]): string {
  const [first] = tasks;
  if (!first) return `Record the results of ${work.name}`;
  if (tasks.length === 1) return first.text;
  const isOnePhase = tasks.every(({ phase }) => phase === first.phase);
  const phaseTitle = isOnePhase && first.phase?.title.replace(/^\W*(phase\s+\S+|\d+[.)])\W*/i, '');
  return phaseTitle || goalOf(work) || work.name.replaceAll('-', ' ');
}

function titleOf(subject: string, type: string | undefined): string {
  const links = /\s*\((verifies|mitigates|validates):.*|^(\[\w+\]\s*)+/gi;
  const [sentence = ''] = oneLine(subject.replace(links, '')).split(/\.(?: |$)/);
  const lowered = sentence.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase());
  const title = type ? `${type}: ${lowered}` : sentence;
  return title.length > MAX_TITLE ? clip(title, MAX_TITLE).replace(/ \S{0,20}…$/, '…') : title;
}

function typeOf({ work }: Drive, tasks: Task[], files: ChangedFile[], branch: string): string {
  const proofs = tasks.map((task) => evidenceOf(work, task)?.proof);
  const ofCode = proofs.filter((proof) => !proof?.onlyDocuments);
  const isRefactoring = ofCode.length > 0 && ofCode.every((proof) => proof?.keepsBehaviour);
  return isRefactoring ? 'refactor' : suggestedType(files, branch);
}

/** The later lines are indented, which git also reads as the rest of a trailer. */
function wrapped(text: string): string[] {
  const room = MAX_LINE - 2;
  const pieces = new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S{1,${room}}`, 'gu');
  return (oneLine(text).match(pieces) ?? []).map((line, at) => (at > 0 ? `  ${line}` : line));
}

function taskLines({ work }: Drive, tasks: Task[]): string[] {
  return tasks.flatMap((task) => {
    const proof = evidenceOf(work, task)?.proof;
    const standing = proof?.onlyDocuments ? undefined : proof?.standing;
    return wrapped(`- ${task.id} ${task.text} (${standing ?? 'done'})`);
  });
}

/** A reason for a changed test goes in as a trailer, where CI finds it with or without the evidence. */
function trailerLines({ work, run }: Drive, tasks: Task[]): string[] {
  const ofTasks = tasks.flatMap((task) => evidenceOf(work, task)?.proof?.testChange ?? []);
  const reasons = new Set([...ofTasks, ...(run.uncommittedReasons ?? [])]);
  return [...reasons].flatMap((reason) => wrapped(`Test-Change: ${reason}`));
}

/** The message of a run's commit, and a `short` one that does without the list of tasks. */
export function messagesFor(drive: Drive, tasks: Task[], code: ChangedFile[], checkout: Checkout) {
  const { conventional } = habitsOf(checkout.root);
  const type = conventional ? typeOf(drive, tasks, code, checkout.branch) : undefined;
  const title = titleOf(subjectOf(drive, tasks), type);
  const trailers = trailerLines(drive, tasks);
  const withBody = (...parts: string[][]) =>
    [title, ...parts.map((lines) => lines.join('\n'))].filter(Boolean).join('\n\n');
  return { title, full: withBody(taskLines(drive, tasks), trailers), short: withBody(trailers) };
}
