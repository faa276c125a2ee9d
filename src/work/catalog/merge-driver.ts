import { basename, join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { gitEntries, gitText } from '../../git/run.ts';
import type { Env } from '../../io/env.ts';
import { rewriteText } from '../../io/files.ts';
import { taskFilesOf } from './contents.ts';
import type { Work } from './layouts.ts';

const DRIVER = 'workflow-ticks';

/**
 * Git takes changes on neighbouring lines for a conflict. This tries such a merge again with a line
 * in front of each box, and otherwise merges as git would. It names no file of the plugin, which
 * moves with each update. Git puts the base, our side and theirs in the place of %O, %A and %B.
 */
const SCRIPT = String.raw`git merge-file -q -p %A %O %B >/dev/null || {
  export LC_ALL=C
  for side in %O %A %B; do sed 's/^.*\[[ xX]\]/workflow-gap\
&/' $side >$side.gaps; done
  git merge-file -q %A.gaps %O.gaps %B.gaps && sed '/^workflow-gap$/d' %A.gaps >%A
  failed=$?
  rm -f %O.gaps %A.gaps %B.gaps
  [ $failed = 0 ] && exit 0
}
git merge-file -L ours -L base -L theirs %A %O %B`;

/** `?` stands for each character that an attributes file would read as syntax. */
const patternFor = (name: string): string => name.replace(/[\s"#!*[\]\\]/g, '?');

/** Sets the driver up in this clone, for every file that is named like one of these task lists. */
export function installMergeDriver(repository: Repository, works: Work[], env: Env) {
  const place = { cwd: repository.root, env };
  const names = new Set(['tasks.md', ...works.flatMap(taskFilesOf).map((file) => basename(file))]);
  gitText(place, ['config', '--local', `merge.${DRIVER}.driver`, SCRIPT]);
  rewriteText(join(repository.commonDir, 'info', 'attributes'), (old) => {
    const rules = [...names].map((name) => `${patternFor(name)} merge=${DRIVER}`);
    const added = rules.filter((rule) => !old.split(/\r?\n/).includes(rule));
    return old.replace(/(?<=[^\n])$/, '\n') + added.map((rule) => `${rule}\n`).join('');
  });
  const unmerged = gitEntries(place, ['diff', '--name-only', '-z', '--diff-filter=U']);
  return { names: [...names], conflicts: unmerged.filter((path) => names.has(basename(path))) };
}
