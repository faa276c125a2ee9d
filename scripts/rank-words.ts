import { resolve } from 'node:path';
import { writeAtomic } from '../src/io/files.ts';
import { COMMON_WORDS_FILE } from '../src/skills/activation/ranking/rarity.ts';
import { tokenTable } from './token-table.ts';

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder of the js-tiktoken package. See docs/ranking.md.');
const { default: vocabulary } = await import(resolve(folder, 'dist/ranks/cl100k_base.js'));
writeAtomic(COMMON_WORDS_FILE, tokenTable(vocabulary.bpe_ranks));
