import { join } from 'node:path';
import type { Store } from '../git/snapshots/store.ts';
import { type Difference, textOf } from '../git/snapshots/trees.ts';
import { realPath } from '../io/files.ts';
import type { ProofOptions } from './question.ts';

/** A change must not set its own grading, so the project's configuration is read as the base had it. */
export async function optionsOnBase(
  options: ProofOptions,
  store: Store,
  differences: Difference[],
): Promise<ProofOptions> {
  const { configuration } = options;
  if (!configuration) return options;
  const [top, file] = [realPath(store.root), realPath(configuration.file)];
  const edit = differences.find(({ path }) => join(top, path) === file);
  if (!edit) return options;
  return {
    ...options,
    settings: await configuration.settingsWith(textOf(store, edit.before) ?? ''),
  };
}
