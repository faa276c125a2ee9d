import { readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { stampOf, writeAtomic } from './files.ts';
import type { Host } from './host.ts';
import { fingerprint } from './text.ts';

/** Call it on each file or folder before reading it, missing ones too. Returns the path. */
export type Watch = (path: string) => string;

interface Entry<T> {
  stamps: [path: string, stamp: string][];
  value: T;
}

const escaped = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

const header = (body: string): string => `v1 ${body.length}\n`;

function readFresh<T>(file: string): Entry<T> | undefined {
  try {
    const text = readFileSync(file, 'utf8');
    const body = text.slice(text.indexOf('\n') + 1);
    if (!text.startsWith(header(body))) return undefined;
    const entry: Entry<T> = JSON.parse(body);
    return entry.stamps.every(([path, stamp]) => stampOf(path) === stamp) ? entry : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A JSON value that is computed again only when a watched path changes; one per `name` and project.
 * Undefined is never stored. Import slow modules inside `compute`, so that a hit never loads them.
 */
export async function cached<T>(
  host: Host,
  name: string,
  compute: (watch: Watch) => T | Promise<T>,
): Promise<T> {
  const key = fingerprint([host.pluginRoot, host.claudeDir, host.projectDir].join('\n'));
  const file = join(host.dataDir, 'cache', `${name}-${key}`);
  const hit = readFresh<T>(file);
  if (hit) return hit.value;

  const stamps = new Map<string, string>();
  // These change only with the plugin's version, and are a third of what a prompt would have to look at.
  const shipped = ['commands', 'skills'].map((name) => join(host.pluginRoot, name, sep));
  const watch: Watch = (path) => {
    if (!stamps.has(path) && !shipped.some((folder) => path.startsWith(folder)))
      stamps.set(path, stampOf(path));
    return path;
  };
  // An upgrade in place may change what is computed.
  watch(join(host.pluginRoot, 'package.json'));
  const value = await compute(watch);
  if (value === undefined) return value;
  // One character beyond ASCII would double the size of the string that every hit has to decode.
  const entry: Entry<T> = { stamps: [...stamps], value };
  const body = JSON.stringify(entry).replace(/[^ -~]/g, escaped);
  try {
    writeAtomic(file, header(body) + body);
  } catch {
    // Only speed is lost. Session start reports a data folder that cannot be written.
  }
  return value;
}
