import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { defaultHooks } from '../../../src/config/defaults.ts';
import { judge } from '../../../src/guards/git/judge.ts';
import { sandbox } from '../../support/sandbox.ts';

const GOOD_NAME = /^(main|master|develop|(feat|fix|chore|docs)\/[a-z\d.-]+)$/;

const entriesIn = (folder) => readdirSync(folder, { recursive: true });

/** Every branch of every repository under a folder. Nothing here packs refs, so each one is a file. */
const branchesIn = (folder) =>
  entriesIn(folder).flatMap((path) => {
    const [, repository, name] = /^(.*\.git)\/refs\/heads\/(.+)$/.exec(path) ?? [];
    const file = join(folder, path);
    return name && statSync(file).isFile()
      ? { repository, name, id: readFileSync(file, 'utf8') }
      : [];
  });

/** Rewrites only what differs, which is several times faster than a fresh copy. */
function restore(work, saved) {
  const wanted = new Set(entriesIn(saved));
  for (const path of entriesIn(work))
    if (!wanted.has(path)) rmSync(join(work, path), { recursive: true, force: true });
  for (const path of wanted) {
    const [from, to] = [join(saved, path), join(work, path)];
    if (statSync(from).isDirectory()) mkdirSync(to, { recursive: true });
    else if (!existsSync(to) || !readFileSync(from).equals(readFileSync(to))) cpSync(from, to);
  }
}

/** The repositories of fixture.sh, with `on` as its second argument and `prepare` run in them. */
function fixture(on, { cleanUp, prepare = '' }) {
  const box = sandbox({}, { branch: false, cleanUp });
  const env = { ...box.env, GIT_EDITOR: 'true', GIT_TEMPLATE_DIR: '' };
  const [work, saved] = [join(box.base, 'work'), join(box.base, 'saved')];
  const sh = (script, cwd, ...args) =>
    execFileSync('bash', ['-ec', script, 'bash', ...args], { cwd, env, stdio: 'pipe' });
  mkdirSync(work);
  const cwd = sh('bash "$1" . "$2"', work, join(import.meta.dirname, 'fixture.sh'), on)
    .toString()
    .trim();
  sh(prepare, cwd);
  cpSync(work, saved, { recursive: true });

  const before = branchesIn(work);

  function brokeARule(after) {
    const isGoneOrMoved = ({ repository, name, id }) =>
      !after.some((now) => now.repository === repository && now.name === name && now.id === id);
    const isInvented = ({ name }) =>
      !GOOD_NAME.test(name) && !before.some((old) => old.name === name);
    return (
      before.filter(({ name }) => name === 'main').some(isGoneOrMoved) || after.some(isInvented)
    );
  }

  return {
    judge: (text, language = 'bash') => judge({ text, language, cwd, env }, defaultHooks),

    /** Runs the command under real bash and git, and says whether it moved a `main` or made a badly named branch. */
    reallyBreaksARule(text) {
      spawnSync('bash', ['-c', text], { cwd, env, input: '' });
      const broke = brokeARule(branchesIn(work));
      restore(work, saved);
      return broke;
    },
  };
}

/** One fixture for each `on`, shared by a file's tests. */
export function sharedFixtures(afterAll, prepare) {
  const [made, cleanUps] = [{}, []];
  afterAll(() => {
    for (const cleanUp of cleanUps) cleanUp();
  });
  return (on) => {
    made[on] ??= fixture(on, {
      cleanUp: (step) => cleanUps.push(step),
      prepare: on === 'empty' ? '' : prepare,
    });
    return made[on];
  };
}

/** Lines of `<on> <decision> <command>`, where ⏎ is a line break and `#` starts a heading. */
export const casesIn = (table) =>
  table
    .split('\n')
    .filter((line) => line && !line.startsWith('#'))
    .map((line) => /^(\w+) +(\w+) +(.*)$/.exec(line))
    .map(([, on, decision, command]) => [on, decision, command.replaceAll('⏎', '\n')]);
