import { clip, oneLine } from '../../io/text.ts';
import { isFinished, type Phase, type Task, type TaskList } from '../documents/task-list.ts';

export type Safety = 'safe' | 'risky' | 'blocked';

export interface Amendment {
  safety: Safety;
  kind: 'add' | 'change' | 'remove' | 'renumber' | 'tick' | 'untick';
  /** A task's ID, or a phase. */
  subject: string;
  description: string;
  /** For a blocked amendment: what to do instead. */
  remedy?: string;
}

/** Returns a function that lists the tasks that come after one, directly or not. */
export function dependantsIn({ tasks }: TaskList): (id: string) => string[] {
  const followers = new Map(tasks.map(({ id }) => [id, [] as string[]]));
  for (const { id, after } of tasks) for (const earlier of after) followers.get(earlier)?.push(id);
  return (id) => {
    const found = new Set([id]);
    for (const known of found)
      for (const follower of followers.get(known) ?? []) found.add(follower);
    return [...found].slice(1);
  };
}

const reopen = (id: string): string =>
  `Add a follow-up task to an open or new phase, or run \`workflow task reopen ${id}\` if it is not really done.`;

/** Changing or removing a task that exists. */
export function alteration(task: Task, kind: 'change' | 'remove'): Amendment {
  return {
    safety: task.done ? 'blocked' : 'risky',
    kind,
    subject: task.id,
    description: `${kind}s ${task.done ? 'finished' : 'open'} ${task.kind} ${task.id}`,
    ...(task.done && { remedy: reopen(task.id) }),
  };
}

/** Adding to a phase, or, with no phase, a new one. */
export function addition(phase: Phase | undefined, subject: string): Amendment {
  const closed = phase && isFinished(phase);
  const place = phase ? ` to ${closed ? 'finished' : 'open'} phase ${phase.number}` : '';
  return {
    safety: closed ? 'blocked' : 'safe',
    kind: 'add',
    subject,
    description: `adds ${subject}${place}`,
    ...(closed && { remedy: 'Put it in an open phase, or add a new phase at the end.' }),
  };
}

const blocked = (
  kind: Amendment['kind'],
  subject: string,
  description: string,
  remedy: string,
): Amendment => ({
  safety: 'blocked',
  kind,
  subject,
  description,
  remedy,
});

const contentOf = (task: Task): string =>
  JSON.stringify([
    task.kind,
    oneLine([task.text, ...task.details].join(' ')),
    task.files,
    task.check,
    task.after,
    task.phase?.number,
  ]);

/** Pairs each old box with what it became: the same ID and text first, then the same text, then the same ID. */
function pairUp(before: Task[], after: Task[]): Map<Task, Task> {
  const pairs = new Map<Task, Task>();
  const free = new Set(after);
  const identities = [
    (task: Task) => `${task.writtenId} ${task.phase?.number} ${oneLine(task.text)}`,
    (task: Task) => `${task.kind} ${oneLine(task.text)}`,
    (task: Task) => task.writtenId,
    (task: Task) => (task.writtenId ? undefined : `${task.kind} ${task.id}`),
  ];
  for (const identity of identities) {
    const candidates = new Map<string | undefined, Task[]>();
    for (const task of free)
      candidates.get(identity(task))?.push(task) ?? candidates.set(identity(task), [task]);
    candidates.delete(undefined);
    for (const old of before) {
      const match = pairs.has(old) ? undefined : candidates.get(identity(old))?.shift();
      if (match && free.delete(match)) pairs.set(old, match);
    }
  }
  return pairs;
}

function unprovenTick(task: Task): Amendment {
  const remedy = `Run \`workflow task done ${task.id}\`: it runs the check and ticks the box.`;
  return blocked('tick', task.id, `ticks ${task.id}, which has a check`, remedy);
}

function changesTo(old: Task, now: Task | undefined): Amendment[] {
  if (!now) return [alteration(old, 'remove')];
  if (old.writtenId && old.writtenId !== now.writtenId) {
    const remedy =
      'Keep IDs as they are: give a new task the next free number, and order it with `after:`.';
    return [blocked('renumber', old.id, `renumbers ${old.id} as ${now.id}`, remedy)];
  }
  const changes = contentOf(old) === contentOf(now) ? [] : [alteration(old, 'change')];
  if (old.done && !now.done)
    changes.push(
      blocked('untick', old.id, `unticks ${old.id}`, `Run \`workflow task reopen ${old.id}\`.`),
    );
  if (!old.done && now.done && (old.check || now.check)) changes.push(unprovenTick(old));
  return changes;
}

function phaseChanges(old: Phase, now: Phase | undefined): Amendment[] {
  // A tick mark or "(done)" after the title is bookkeeping.
  const wording = ({ title, labels }: Phase) =>
    [
      title.replace(/[^\p{L}\d]|\b(done|completed?)\b/giu, ''),
      labels.get('goal'),
      labels.get('deliverable'),
    ].join('\n');
  if (!now || wording(old) === wording(now)) return [];
  const subject = `phase ${old.number}`;
  if (!isFinished(old))
    return [{ safety: 'risky', kind: 'change', subject, description: `changes open ${subject}` }];
  const remedy = 'Describe the new intent in a new phase.';
  return [blocked('change', subject, `changes finished ${subject}`, remedy)];
}

/** The same phase in another version of the list: by title, counting repeats of it, or else by number. */
function twinOf(phase: Phase | undefined, own: TaskList, other: TaskList): Phase | undefined {
  if (!phase) return undefined;
  const namesakes = ({ phases }: TaskList) => phases.filter(({ title }) => title === phase.title);
  return (
    namesakes(other)[namesakes(own).indexOf(phase)] ??
    other.phases.find(({ number }) => number === phase.number)
  );
}

/** Everything that turns one task list into the other. Ticking a box that has no check is no amendment. */
export function amendmentsBetween(before: TaskList, after: TaskList): Amendment[] {
  const oldBoxes = [...before.tasks, ...before.gates];
  const newBoxes = [...after.tasks, ...after.gates];
  const pairs = pairUp(oldBoxes, newBoxes);
  const origins = new Map([...pairs].map(([old, now]) => [now, old]));

  const arrivals = newBoxes.flatMap((task) => {
    const origin = origins.get(task);
    if (origin && origin.phase?.number === task.phase?.number) return [];
    const added = addition(
      twinOf(task.phase, after, before),
      task.writtenId ?? `"${clip(task.text, 40)}"`,
    );
    if (origin) return added.safety === 'blocked' && !origin.done ? [added] : [];
    return task.done && task.check ? [added, unprovenTick(task)] : [added];
  });
  return [
    ...oldBoxes.flatMap((old) => changesTo(old, pairs.get(old))),
    ...before.phases.flatMap((old) => phaseChanges(old, twinOf(old, before, after))),
    ...arrivals,
  ];
}

export const overallSafety = (amendments: Amendment[]): Safety =>
  (['blocked', 'risky'] as const).find((safety) =>
    amendments.some((amendment) => amendment.safety === safety),
  ) ?? 'safe';
