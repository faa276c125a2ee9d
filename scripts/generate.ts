import { join } from 'node:path';
import { writeAtomic } from '../src/io/files.ts';
import { generatedFiles } from './generated-files.ts';

for (const [path, text] of Object.entries(await generatedFiles()))
  writeAtomic(join(import.meta.dirname, '..', path), text);
