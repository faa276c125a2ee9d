import { type Listing, uninstalledPlugins } from '../../client/marketplaces.ts';
import type { Watch } from '../../io/cache.ts';
import type { Host } from '../../io/host.ts';
import { clip, oneLine } from '../../io/text.ts';
import { buildIndex, type RankIndex } from '../activation/ranking/build-index.ts';
import { type Fit, fitWith, stackOf } from './stack.ts';

type Offer = Omit<Listing, 'keywords'> & Fit;

/** The plugins that could be recommended in this project. */
export interface Shelf {
  offers: Offer[];
  index: RankIndex;
}

export function buildShelf(host: Host, watch: Watch): Shelf {
  const stack = stackOf(host.projectDir, watch);
  const listings = uninstalledPlugins(host, watch);
  const about = ({ description, keywords }: Listing) => `${description} ${keywords.join(', ')}`;
  return {
    offers: listings.map((listing) => ({
      id: listing.id,
      name: listing.name,
      // Someone else's text, bound for a terminal.
      description: clip(oneLine(listing.description.replace(/\p{Cc}/gu, ' ')), 120),
      category: listing.category.toLowerCase(),
      ...fitWith(stack, `${listing.name} ${about(listing)}`),
    })),
    index: buildIndex(
      listings.map((listing) => ({ name: listing.name, description: about(listing) })),
    ),
  };
}
