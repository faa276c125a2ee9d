import { cached } from '../../io/cache.ts';
import type { Host } from '../../io/host.ts';
import type { Catalog } from './build-catalog.ts';

/** Built again only when a skill, a rule file or the configuration has changed. */
export const loadCatalog = (host: Host): Promise<Catalog> =>
  cached(host, 'skills', async (watch) =>
    (await import('./build-catalog.ts')).buildCatalog(host, watch),
  );

/** The skill behind a name given to the Skill tool, or typed as a slash command. */
export function skillCalled({ skills, aliases }: Catalog, called: string): string | undefined {
  const name = called.trim().replace(/^\//, '');
  return skills.includes(name) ? name : aliases.find(([alias]) => alias === name)?.[1];
}
