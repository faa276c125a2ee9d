import { execFileSync } from 'node:child_process';
import { defaultHooks } from '../../../src/config/defaults.ts';
import { findRepository } from '../../../src/git/repository.ts';
import { judge } from '../../../src/guards/git/judge.ts';
import { destroysSomething } from '../../../src/guards/git/threats.ts';
import { rescueFrom } from '../../../src/guards/rescue/rescue.ts';
import { restoreSnapshot } from '../../../src/guards/rescue/restore.ts';
import { chooseSnapshot, listSnapshots } from '../../../src/guards/rescue/snapshots.ts';
import { sandbox } from '../../support/sandbox.ts';

/** Every file with its mode and content, the index, the branches and the stash. */
const EVERYTHING = `find . -name .git -prune -o ! -type d -printf '%p %m %l\\n' | sort
  find . -name .git -prune -o -type f -exec cksum {} + | sort
  git ls-files -s; git for-each-ref refs/heads refs/tags; git stash list --format='%H %gs'`;

/** A repository on `feat/x`, after `setup` has run in it. */
export function scene(setup) {
  const box = sandbox({ a: 'a\n', 'src/b': 'b\n', '.gitignore': '.env\nnode_modules/\n' });
  const place = { cwd: box.project, env: { ...box.env, GIT_EDITOR: 'true' } };
  const sh = (script) =>
    execFileSync('bash', ['-c', `umask 022; ${script}`], { ...place, stdio: 'pipe' }).toString();
  sh(setup);

  return {
    box,
    sh,
    everything: () => sh(EVERYTHING),
    snapshots: () => listSnapshots(place).snapshots,
    restore: (id?) =>
      restoreSnapshot(chooseSnapshot(place, id), findRepository(box.project), place.env),

    /** What the hook does before a command. */
    rescue(text, settings = {}) {
      const { threats } = judge({ text, language: 'bash', ...place }, defaultHooks);
      if (!threats.some(destroysSomething)) return { saved: [] };
      return rescueFrom(threats, place, { ...defaultHooks.rescue, ...settings });
    },
  };
}
