import { join } from 'node:path';
import type { Watch } from '../../io/cache.ts';
import { namesIn } from '../../io/files.ts';

/**
 * The path of something that few skills have in their `folder`. Every prompt looks at each watched
 * path, so all that is missing from a folder is watched at once, through the folder's own stamp.
 */
export function watchOptional(folder: string, name: string, watch: Watch): string {
  const path = join(folder, name);
  return namesIn(watch(folder)).includes(name) ? watch(path) : path;
}
