import { lineEndOf } from '../../io/encoding.ts';
import { oneLine } from '../../io/text.ts';
import { type Line, linesOf, sectionsOf, withBlockAppended } from '../documents/markdown.ts';

export const CHANGELOG_SECTIONS = [
  'Added',
  'Changed',
  'Deprecated',
  'Removed',
  'Fixed',
  'Security',
] as const;

type Section = (typeof CHANGELOG_SECTIONS)[number];

const VERBS: [RegExp, Section][] = [
  [/^(add|create|introduce|implement|support)-/, 'Added'],
  [/^(remove|delete|drop)-/, 'Removed'],
  [/^deprecate-/, 'Deprecated'],
  [/^fix-/, 'Fixed'],
];

/** A change's ID starts with a verb, which tells the section. */
export const sectionFor = (id: string): Section =>
  VERBS.find(([verb]) => verb.test(id))?.[1] ?? 'Changed';

const isBullet = ({ text }: Line): boolean => /^[-*+] /.test(text);
const isContent = ({ text }: Line): boolean => Boolean(text.trim()) && !/^\[[^\]]+\]: /.test(text);

/**
 * The changelog with an entry under Unreleased, in the file's own bullets and line ends.
 * Adding it twice changes nothing.
 */
export function withChangelogEntry(changelog: string, section: Section, entry: string): string {
  const lineEnd = lineEndOf(changelog);
  const lines = linesOf(changelog);
  const bullet = `${lines.find(isBullet)?.text[0] ?? '-'} ${oneLine(entry)}`;
  const insertAt = (offset: number, text: string) =>
    changelog.slice(0, offset) + text.replaceAll('\n', lineEnd) + changelog.slice(offset);

  const [unreleased] = sectionsOf(lines, /^unreleased\b/);
  if (!unreleased) {
    const release = lines.find(({ heading }) => heading && /\d/.test(heading.title));
    const hashes = '#'.repeat(release?.heading?.level ?? 2);
    const block = `${hashes} [Unreleased]\n\n${hashes}# ${section}\n\n${bullet}`;
    return release
      ? insertAt(release.offset, `${block}\n\n`)
      : withBlockAppended(changelog || '# Changelog\n', block, lineEnd);
  }
  if (unreleased.body.some(({ text }) => text === bullet)) return changelog;

  const [group] = sectionsOf(unreleased.body, new RegExp(`^${section}$`, 'i'));
  const isFlatList =
    unreleased.body.some(isBullet) && !unreleased.body.some(({ heading }) => heading);
  const { heading, body } = group ?? unreleased;
  const last = body.findLast(isContent) ?? heading;
  const hashes = '#'.repeat((heading.heading?.level ?? 2) + 1);
  const title = group || isFlatList ? '' : `\n${hashes} ${section}\n`;
  const gap = title || last === heading ? '\n' : '';
  return insertAt(last.offset + last.text.length, `\n${title}${gap}${bullet}`);
}
