import { dirname, isAbsolute, normalize } from 'node:path';
import { runProgram } from '../../../../io/program.ts';
import { isInstalled } from '../../../types/scope.ts';
import type { Config } from '../project/configs.ts';
import type { Project } from '../project/project.ts';

/**
 * TypeScript 7 reads the disk itself, so a change deep in a package, as `prisma generate` makes,
 * would go unnoticed. The returned function has the `Disk` follow all that a tsconfig reads, and
 * lists what of it is not installed. That takes a run of the compiler, so it does nothing until the
 * tsconfig comes to import another package.
 */
export function inputFinder(executable: string, project: Project): (config: Config) => string[] {
  const seen = new Set<string>();
  const programs = new WeakSet<object>();
  return (config) => {
    const program = project.program(config);
    if (programs.has(program)) return [];
    programs.add(program);
    const packages = [...program].flatMap(([file, imports]) => {
      const ownModules = imports.map(({ specifier }) => specifier);
      return [...project.outline(file).specifiers].filter((name) => !ownModules.includes(name));
    });
    const known = seen.size;
    for (const name of ['', ...packages])
      if (!name.startsWith('.')) seen.add(`${config.path}\n${name}`);
    if (seen.size === known) return [];
    const { stdout } = runProgram(executable, ['--project', config.path, '--listFilesOnly'], {
      cwd: dirname(config.path),
    });
    const inputs = stdout.split(/\r?\n/).filter(isAbsolute).map(normalize);
    for (const path of inputs) project.disk.saved(path);
    return inputs.filter((path) => !isInstalled(path));
  };
}
