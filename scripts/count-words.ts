import { writeAtomic } from '../src/io/files.ts';
import { DEVELOPER_WORDS_FILE } from '../src/skills/activation/ranking/rarity.ts';
import { wordTable } from './word-table.ts';

const folders = process.argv.slice(2);
if (folders.length < 2)
  throw new Error('Name two or more folders of markdown. See docs/ranking.md.');
writeAtomic(DEVELOPER_WORDS_FILE, wordTable(folders));
