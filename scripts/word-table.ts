import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../src/io/files.ts';
import { memo } from '../src/io/memo.ts';
import { phrasesOf } from '../src/skills/activation/ranking/words.ts';

const READ_LENGTH = 8000;
const MIN_LENGTH = 1000;
/** Per thousand documents. A word is listed under the highest of these that it reaches. */
const BANDS = [512, 256, 128, 64, 32, 16, 8, 4, 2];

const isEnglish = (text: string): boolean =>
  (text.match(/[^\0-\x7f]/g)?.length ?? 0) <= text.length / 50;

const documentsIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.md'))
    .sort()
    .map((path) => (readText(join(folder, path)) ?? '').slice(0, READ_LENGTH))
    .filter((text) => text.length > MIN_LENGTH && isEnglish(text));

/** Each folder of markdown is one source. */
export function wordTable(folders: string[]): string {
  // Packages repeat a document for each editor that they support.
  const documents = new Map(
    folders.flatMap((source) =>
      documentsIn(source).map((text) => [text.slice(0, 300), { source, text }] as const),
    ),
  );
  const words = new Map<string, { shortest: string; documents: number; sources: Set<string> }>();
  for (const { source, text } of documents.values()) {
    const written = phrasesOf(text).flatMap((phrase) =>
      phrase.filter(({ kind }) => kind !== 'variant'),
    );
    for (const [term, form] of new Map(
      written.map((word) => [word.term, word.text.toLowerCase()]),
    )) {
      const word = memo(words, term, () => ({
        shortest: form,
        documents: 0,
        sources: new Set<string>(),
      }));
      if (form.length < word.shortest.length) word.shortest = form;
      word.documents++;
      word.sources.add(source);
    }
  }

  // A word of one source alone is that source's own subject, or its author's name.
  const shared = [...words.values()].filter(
    ({ sources, shortest }) => sources.size > 1 && /^[a-z]/.test(shortest),
  );
  const blocks = BANDS.map((band) => {
    const members = shared.filter(
      (word) => BANDS.find((least) => word.documents * 1000 >= least * documents.size) === band,
    );
    const text = members
      .map(({ shortest }) => shortest)
      .sort()
      .join(' ');
    return `${band}\n${text.replace(/(.{1,120})(?: |$)/g, '$1\n')}`;
  });
  return blocks.join('\n');
}
