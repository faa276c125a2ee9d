import { basename, dirname } from 'node:path';
import { askGit } from '../../git/repository.ts';
import { plainText } from './scope.ts';

/** The last resort for a file's earlier text. Empty for a file that git does not know. */
export const committedText = (file: string): string =>
  plainText(askGit(dirname(file), 'show', `HEAD:./${basename(file)}`) ?? '');
