import { cached } from '../../io/cache.ts';
import type { Host } from '../../io/host.ts';
import { cacheName } from '../activation/catalog.ts';
import { kindOf, type Note, noteOn, type PromptKind } from './classify.ts';
import { type AdvisorSettings, type Recommendation, recommend } from './recommend.ts';

export interface Advice {
  kind: PromptKind;
  note?: Note;
  recommendations: Recommendation[];
}

interface Occasion {
  host: Host;
  settings: AdvisorSettings;
  /** Whether the prompt opens its conversation. */
  isFirst: boolean;
  /** Plugins that were recommended before. */
  shown: string[];
}

export async function advise(
  prompt: string,
  { host, settings, isFirst, shown }: Occasion,
): Promise<Advice> {
  const shelf = await cached(host, cacheName('plugins', host), async (watch) =>
    (await import('./build-shelf.ts')).buildShelf(host, watch),
  );
  const recommendations = recommend(prompt, shelf, settings, shown);
  return { kind: kindOf(prompt), note: isFirst ? noteOn(prompt) : undefined, recommendations };
}

/** For the person. None when there is nothing to act on. */
export function adviceLines(
  { note, recommendations }: Advice,
  { showScores }: AdvisorSettings,
): string[] {
  const plugins = recommendations.flatMap(({ name, description, why, score, install }) => [
    `- ${name} (${why}${showScores ? `; score ${score}` : ''}): ${description}`,
    `  ${install}`,
  ]);
  return [
    ...(note ? [note.text] : []),
    ...(plugins.length ? ['Plugins that may help:', ...plugins] : []),
  ];
}
