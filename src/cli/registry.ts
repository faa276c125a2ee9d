import type { Command } from './command.ts';

/** By first word, so that a call loads only the subject it needs. */
const groups: [nouns: string, load: () => Promise<{ commands: Command[] }>][] = [
  ['next approve', () => import('./commands/next.ts')],
  ['prove', () => import('./commands/prove.ts')],
  ['new', () => import('./commands/new.ts')],
  ['list status work', () => import('./commands/work.ts')],
  ['board', () => import('./commands/board.ts')],
  ['archive', () => import('./commands/archive.ts')],
  ['task', () => import('./commands/task.ts')],
  ['task', () => import('./commands/task-edits.ts')],
  ['verify', () => import('./commands/verify.ts')],
  ['validate batch amend planning', () => import('./commands/plan.ts')],
  ['detect guide constitution', () => import('./commands/project.ts')],
  ['item trace', () => import('./commands/trace.ts')],
  ['checkpoint answer log', () => import('./commands/notes.ts')],
  ['debug', () => import('./commands/debug.ts')],
  ['review', () => import('./commands/review.ts')],
  ['lesson', () => import('./commands/lesson.ts')],
  ['openspec', () => import('./commands/openspec.ts')],
  ['commit', () => import('./commands/commit.ts')],
  ['rescue', () => import('./commands/rescue.ts')],
  ['publish ticket', () => import('./commands/publish.ts')],
  ['explain', () => import('./commands/explain.ts')],
  ['typecheck', () => import('./commands/typecheck.ts')],
  ['skill advise', () => import('./commands/activation.ts')],
  ['skill command agent hook', () => import('./commands/authoring.ts')],
  ['config', () => import('./commands/config.ts')],
  ['doctor', () => import('./commands/doctor.ts')],
];

export const nouns = [...new Set(groups.flatMap(([names]) => names.split(' ')))];

/** The commands that start with `noun`, or all of them. */
export async function loadCommands(noun?: string): Promise<Command[]> {
  const wanted = groups.filter(([names]) => !noun || names.split(' ').includes(noun));
  const modules = await Promise.all(wanted.map(([, load]) => load()));
  return modules
    .flatMap(({ commands }) => commands)
    .filter(({ name }) => !noun || name.split(' ')[0] === noun);
}
