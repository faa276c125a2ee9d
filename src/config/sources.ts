import { join } from 'node:path';
import type { Host } from '../io/host.ts';
import type { Config } from './schema.ts';

export const CONFIG_FILE = 'super-claude-config.json';

export const projectConfigFile = (host: Host): string =>
  join(host.projectDir, '.claude', CONFIG_FILE);

export interface ConfigProblem {
  file: string;
  key: string;
  /** Stands alone: it names the file and the key. */
  message: string;
}

export interface LoadedConfig {
  config: Config;
  /** The files and variables that took part, lowest first. */
  sources: string[];
  problems: ConfigProblem[];
}
