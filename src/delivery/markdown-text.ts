import { clip, oneLine } from '../io/text.ts';
import type { Finding } from '../proof/finding.ts';
import { placeOf } from '../proof/wording.ts';

/** One line that GitHub shows as it is written: no markup, link, table cell or HTML. */
export const asText = (text: string, limit = 500): string =>
  oneLine(clip(text, limit))
    .replace(/[\\`*[\]|~]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, '\\$&')
    .replace(/&(?=#?\w+;)/g, '&amp;')
    .replaceAll('<', '&lt;');

export function findingItem(finding: Finding): string {
  const place = placeOf(finding);
  return `- **${finding.kind}**${place && ` (${asText(place)})`}: ${asText(finding.message)}`;
}

/** GitHub refuses a description of more than 65,536 characters. */
export const capped = (lines: string[], limit = 100): string[] =>
  lines.length > limit
    ? [...lines.slice(0, limit), '', `${lines.length - limit} more are left out.`]
    : lines;
