import { join } from 'node:path';
import type { Host } from '../io/host.ts';

/** The client's settings files, lowest first. */
export const settingsFiles = (host: Host): [user: string, project: string, local: string] => [
  join(host.claudeDir, 'settings.json'),
  join(host.projectDir, '.claude', 'settings.json'),
  join(host.projectDir, '.claude', 'settings.local.json'),
];
