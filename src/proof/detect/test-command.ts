import { join } from 'node:path';
import { foldersUpFrom, isFile, isInside, namesIn, readText } from '../../io/files.ts';
import { detectProject } from './detect.ts';
import { packageManager } from './node.ts';

const FOR_ALL_PACKAGES: Record<string, string> = {
  npm: 'npm test --workspaces --if-present',
  pnpm: 'pnpm -r test',
  bun: "bun run --filter '*' test",
};

/** A monorepo whose top has no test script of its own. */
function ofWorkspace(root: string): string | undefined {
  const manifest = readText(join(root, 'package.json')) ?? '';
  const isWorkspace =
    isFile(join(root, 'pnpm-workspace.yaml')) || manifest.includes('"workspaces"');
  return isWorkspace ? FOR_ALL_PACKAGES[packageManager(root)] : undefined;
}

/** Python needs no manifest, so its tests are all that shows it. */
function ofLooseTests(root: string): string | undefined {
  const tests = ['.', 'tests', 'test'].flatMap((folder) =>
    namesIn(join(root, folder))
      .filter((name) => /^test_.*\.py$|_test\.py$/.test(name))
      .map((name) => readText(join(root, folder, name)) ?? ''),
  );
  if (tests.length === 0) return undefined;
  const needsPytest = tests.some((text) => /^(def test|import pytest)/m.test(text));
  return needsPytest ? 'python3 -m pytest' : 'python3 -m unittest';
}

/** A virtual environment in the project counts, whether or not this shell has it activated. */
function inEnvironment(root: string, command: string): string {
  const [program = ''] = /^(pytest|python3?)\b/.exec(command) ?? [];
  const folder = ['.venv/bin', 'venv/bin'].find(
    (bin) => program && isFile(join(root, bin, program)),
  );
  return folder ? `${folder}/${command}` : command;
}

/** The command that runs a project's tests, and where. Failing that, the nearest one above `cwd`. */
export function findTestCommand(project: string, cwd = project) {
  const inner = [...foldersUpFrom(cwd)].filter((folder) => isInside(project, folder));
  for (const root of [project, ...inner]) {
    const check = detectProject(root).commands.test ?? ofWorkspace(root) ?? ofLooseTests(root);
    if (check) return { root, check: inEnvironment(root, check) };
  }
  return undefined;
}
