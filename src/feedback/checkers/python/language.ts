import { basename, join } from 'node:path';
import type { Env } from '../../../io/env.ts';
import { namesIn, stampOf } from '../../../io/files.ts';
import { Disk } from '../disk.ts';
import { type Language, sectionOf } from '../lsp/checker.ts';
import { programIn } from '../programs.ts';
import { filesBelow } from '../walk.ts';
import { isPython, type PythonAssignment, programFoldersOf } from './detect.ts';
import { PythonImpact } from './impact.ts';
import { readSettings } from './settings.ts';

/** As the `pyright` command has them. The server's own defaults differ. */
const ANALYSIS = { autoSearchPaths: true, diagnosticMode: 'openFilesOnly' };

/** The stamp of such a folder changes when a package is installed or removed. */
function packageFoldersOf(environment: string): string[] {
  const lib = join(environment, 'lib');
  const versions = namesIn(lib).map((name) => join(lib, name));
  return [...versions, join(environment, 'Lib')].map((folder) => join(folder, 'site-packages'));
}

/** Python, through pyright or basedpyright. */
export function pythonLanguage(assignment: PythonAssignment, env: Env): Language {
  const { root, tool, command, environment } = assignment;
  const disk = new Disk(isPython);
  const project = readSettings(root);
  const environments = [environment ?? [], project.environment ?? []].flat();
  const pythonPath = environment && programIn(programFoldersOf(environment), 'python');
  const settings = {
    python: { pythonPath, analysis: ANALYSIS },
    basedpyright: { analysis: ANALYSIS },
  };

  const isSkipped = (folder: string) =>
    basename(folder) === '__pycache__' || disk.hasFile(join(folder, 'pyvenv.cfg'));
  const sources = () => filesBelow(disk, root, isSkipped).filter(isPython);
  const impact = new PythonImpact(root, disk);

  return {
    disk,
    server: {
      name: tool,
      root,
      cwd: root,
      command: [...command, '--stdio'],
      // Otherwise pyright's Python package asks the network for a newer version.
      env: { ...env, PYRIGHT_PYTHON_IGNORE_WARNINGS: '1' },
      settingsFor: (section) => sectionOf(settings, section),
      languageIdOf: () => 'python',
    },
    settingsStamp: () =>
      [...project.files, ...environments.flatMap(packageFoldersOf)].map(stampOf).join(),
    sources,
    includes: project.includes,
    affectedBy: async (file, before) => impact.affectedBy(file, before, sources),
    guessesAffected: false,
  };
}
