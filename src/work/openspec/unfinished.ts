import type { Env } from '../../io/env.ts';
import { readText } from '../../io/files.ts';
import { isObject } from '../../io/json.ts';
import { count } from '../../io/text.ts';
import { shownPath, taskFilesOf } from '../catalog/contents.ts';
import type { Work } from '../catalog/layouts.ts';
import { readBox } from '../documents/box.ts';
import { linesOf } from '../documents/markdown.ts';
import { askOpenSpec } from './cli.ts';

/** OpenSpec counts a box wherever it is: struck out, optional, or in a code block. */
function openBoxesIn(work: Work): string[] {
  return taskFilesOf(work).flatMap((file) =>
    linesOf(readText(file) ?? '')
      .filter(({ text }) => readBox(text, true)?.done === false)
      .map(({ text, number }) => `${shownPath(work, file)}:${number}: ${text.trim()}`),
  );
}

function countedByOpenSpec({ root, name }: Work, env: Env): number {
  const { changes } = askOpenSpec(root, env, ['list']);
  const listed: unknown[] = Array.isArray(changes) ? changes : [];
  const change = listed.filter(isObject).find((each) => each.name === name);
  return Number(change?.totalTasks) - Number(change?.completedTasks) || 0;
}

/**
 * Why OpenSpec would not call the change finished.
 * We archive with `--yes`, which answers its own question.
 */
export function unfinishedForOpenSpec(work: Work, env: Env): string[] {
  const boxes = openBoxesIn(work);
  const open = boxes.length || countedByOpenSpec(work, env);
  if (open === 0) return [];
  const remedy = 'A task that was dropped needs a tick too, as in "- [x] ~~text~~".';
  return [`OpenSpec counts ${count(open, 'task')} as unfinished. ${remedy}`, ...boxes];
}
