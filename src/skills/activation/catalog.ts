import { cached } from '../../io/cache.ts';
import type { Host } from '../../io/host.ts';
import { fingerprint } from '../../io/text.ts';
import type { Catalog } from './build-catalog.ts';

/** The cache looks only at files, and the environment can move the plugins. */
export const cacheName = (name: string, { env }: Host): string =>
  env.CLAUDE_CODE_PLUGIN_CACHE_DIR
    ? `${name}-${fingerprint(env.CLAUDE_CODE_PLUGIN_CACHE_DIR)}`
    : name;

/** Built again only when a skill, its examples, a rule file or the configuration has changed. */
export const loadCatalog = (host: Host): Promise<Catalog> =>
  cached(host, cacheName('skills', host), async (watch) =>
    (await import('./build-catalog.ts')).buildCatalog(host, watch),
  );

/** The skill behind a name given to the Skill tool, or typed as a slash command. */
export function skillCalled({ skills, aliases }: Catalog, called: string): string | undefined {
  const name = called.trim().replace(/^\//, '');
  return skills.includes(name) ? name : aliases.find(([alias]) => alias === name)?.[1];
}
