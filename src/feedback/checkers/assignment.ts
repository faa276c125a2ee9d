/** Which checker a file belongs to. Hooks ask this on every edit, so it loads no checker. */
import type { LanguageServers } from '../../config/schema.ts';
import type { Env } from '../../io/env.ts';
import { isInstalled } from '../types/scope.ts';
import { type ConfiguredAssignment, configuredFor } from './configured/detect.ts';
import { type PythonAssignment, pyrightFor } from './python/detect.ts';
import { type TypeScriptAssignment, typeScriptFor } from './typescript/detect.ts';

export interface Surroundings {
  projectDir: string;
  env: Env;
  servers: LanguageServers;
}

/** Plain data: files with equal assignments share one checker. */
export type Assignment = (ConfiguredAssignment | PythonAssignment | TypeScriptAssignment) & {
  /** Names the tool that the project asks for but does not have. */
  missing?: string;
};

/** The user's own choice of a server comes first. */
export function assignmentOf(file: string, around: Surroundings): Assignment | undefined {
  if (isInstalled(file)) return undefined;
  const { projectDir, env, servers } = around;
  return (
    configuredFor(file, projectDir, env, servers) ??
    pyrightFor(file, projectDir, env) ??
    typeScriptFor(file)
  );
}
