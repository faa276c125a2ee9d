import type { Watch } from '../io/cache.ts';
import { realPath } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { isObject } from '../io/json.ts';
import { entriesOf, installedPlugins, knownMarketplaces } from './plugins.ts';

export interface Listing {
  /** `name@marketplace`, as `/plugin install` takes it. */
  id: string;
  name: string;
  description: string;
  category: string;
  keywords: string[];
}

/** A name goes into a command for the person to run, so one that is more than a name is left out. */
const isName = (name: unknown): name is string =>
  typeof name === 'string' && /^\w[\w.-]*$/.test(name);
const text = (value: unknown): string => (typeof value === 'string' ? value : '');

/** With no `projectPath`, a copy serves every project. A plugin that is switched off still counts. */
function installedNames(host: Host, watch: Watch): string[] {
  const servesHere = (copy: unknown) =>
    !isObject(copy) ||
    !copy.projectPath ||
    realPath(text(copy.projectPath)) === realPath(host.projectDir);
  return Object.entries(installedPlugins(host, watch))
    .filter(([, copies]) => [copies].flat().some(servesHere))
    .map(([id]) => id.replace(/@.*/, ''));
}

/** The plugins that the marketplaces on disk offer and that are not installed. Each name comes once. */
export function uninstalledPlugins(host: Host, watch: Watch): Listing[] {
  const taken = new Set(['workflow', ...installedNames(host, watch)]);
  return Object.entries(knownMarketplaces(host, watch)).flatMap(([marketplace, known]) => {
    if (!isName(marketplace) || !isObject(known)) return [];
    return entriesOf(host, marketplace, known, watch).flatMap((plugin) => {
      const { name } = plugin;
      if (!isName(name) || taken.has(name)) return [];
      taken.add(name);
      const keywords = [plugin.keywords, plugin.tags].flat().map(text).filter(Boolean);
      const [description, category] = [text(plugin.description), text(plugin.category)];
      return { id: `${name}@${marketplace}`, name, description, category, keywords };
    });
  });
}
