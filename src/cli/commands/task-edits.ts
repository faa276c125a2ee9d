import { resolve } from 'node:path';
import { findRepository } from '../../git/repository.ts';
import { Refusal } from '../../io/errors.ts';
import { isInside, relativePath, statOf } from '../../io/files.ts';
import { shellQuote } from '../../io/text.ts';
import { tasksOf } from '../../work/catalog/contents.ts';
import { allWork, type Work } from '../../work/catalog/layouts.ts';
import { installMergeDriver } from '../../work/catalog/merge-driver.ts';
import { rootsAround } from '../../work/catalog/roots.ts';
import { selectWork } from '../../work/catalog/select.ts';
import { workRoot } from '../../work/catalog/worktree.ts';
import { findTask, type Task } from '../../work/documents/task-list.ts';
import { addTask, keepCheck } from '../../work/planning/task-edits.ts';
import { command, type Outcome } from '../command.ts';
import { workOption } from '../work-options.ts';

const filesOption = {
  files: {
    value: 'paths',
    repeatable: true,
    help: 'Files that the task changes, with commas between them, from the folder where checks run',
  },
} as const;

/** As a plan would list it, unless only the current folder has such a file. */
function pathInWork({ root }: Work, cwd: string, path: string): string {
  const [fromRoot, fromHere] = [resolve(root, path), resolve(cwd, path)];
  const isLocal = !isInside(root, fromRoot) || (statOf(fromHere) && !statOf(fromRoot));
  return relativePath(root, isLocal ? fromHere : fromRoot);
}

/** "a.ts b.ts" is two files, and "My Notes.md" is one. */
function splitAtSpaces({ root }: Work, entry: string): string[] {
  const exists = (path: string) => statOf(resolve(root, path)) !== undefined;
  const words = entry.split(/\s+/);
  const arePaths = words.every((word) => /\.\w+$|[*/]$/.test(word) || exists(word));
  return arePaths && !exists(entry) ? words : [entry];
}

function filesGiven(work: Work, cwd: string, lists: string[] = []): string[] {
  // A comma inside braces belongs to a glob.
  const entries = lists.flatMap((list) => list.split(/,(?![^{]*\})/));
  const paths = entries.flatMap((entry) => splitAtSpaces(work, entry.trim()));
  return [...new Set(paths.filter(Boolean).map((path) => pathInWork(work, cwd, path)))];
}

function shown(headline: string, { id, text, check, files }: Task): Outcome {
  const lines = [
    headline,
    files.length > 0 && `  files: ${files.join(', ')}`,
    check && `  check: ${check}`,
  ];
  return {
    json: { id, text, check: check ?? null, files },
    text: lines.filter(Boolean).join('\n'),
  };
}

export const commands = [
  command({
    name: 'task check',
    args: '<id> <command>',
    summary: "Keep a check for a task, without running it or changing another tool's plan",
    options: { ...filesOption, ...workOption },
    run({ args: [id = '', check = ''], options, host }) {
      const work = selectWork(host, options.work);
      const files = filesGiven(work, host.cwd, options.files);
      const task = keepCheck(work, findTask(tasksOf(work), id), check, files);
      return shown(`Kept for ${task.id}: ${task.text}`, task);
    },
  }),
  command({
    name: 'task add',
    args: '<text>',
    summary: 'Add a task at the end of the list',
    options: {
      check: { value: 'command', help: 'The command that proves it' },
      ...filesOption,
      ...workOption,
    },
    run({ args: [text = ''], options, host }) {
      const work = selectWork(host, options.work);
      const files = filesGiven(work, host.cwd, options.files);
      const task = addTask(work, text, { check: options.check, files });
      return shown(`Added ${task.id}: ${task.text}`, task);
    },
  }),
  command({
    name: 'task merge',
    summary: 'Set git up, in this clone, to merge ticks on neighbouring lines of a task list',
    run({ host }) {
      const repository = findRepository(host.cwd);
      if (!repository) throw new Refusal('This is not a git repository, so nothing is merged.');
      const works = rootsAround(workRoot(host)).flatMap(allWork);
      const { names, conflicts } = installMergeDriver(repository, works, host.env);
      const paths = conflicts.map((path) => shellQuote(`:(top,literal)${path}`)).join(' ');
      const lines = [
        `From now on, git merges ticks on neighbouring lines of ${names.join(', ')}. The setting is in .git/config and .git/info/attributes.`,
        paths &&
          `To merge the conflicted lists again, run the next line. It discards any edit of them since the merge.\ngit checkout --merge -- ${paths}`,
        paths && 'If no conflict markers are left, `git add` them and finish the merge.',
      ];
      return { json: { names, conflicts }, text: lines.filter(Boolean).join('\n') };
    },
  }),
];
