import { dirname, normalize } from 'node:path';
import { runProgram } from '../../../io/program.ts';
import { findPackage } from '../../types/scope.ts';
import type { Diagnostic } from '../diagnostic.ts';
import { errorsAmong } from './engines/language-service.ts';
import { executableOf } from './engines/native.ts';
import type { Project } from './project/project.ts';
import { isNative } from './project/typescript.ts';

/** The errors in a tsconfig's own text, such as a misspelt option. */
export function mistakesIn(project: Project, file: string): Diagnostic[] {
  const config = project.configsSetBy(file)[0];
  if (!config) return [];
  const own = config.mistakes.filter((mistake) => normalize(mistake.file?.fileName ?? '') === file);
  const errors = errorsAmong(project.ts, own, file);
  const typescript = findPackage('typescript', dirname(file));
  const isSaved = !project.disk.overlay.has(file);
  if (errors.length === 0 || !typescript || !isNative(typescript) || !isSaved) return errors;

  // An older TypeScript read the file, and it does not know the newest options.
  const args = ['--project', config.path, '--listFilesOnly', '--pretty', 'false'];
  const { stdout } = runProgram(executableOf(typescript), args, { cwd: dirname(file) });
  return errors.filter(({ line, column }) => stdout.includes(`(${line},${column}): error`));
}
