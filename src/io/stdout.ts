import { writeSync } from 'node:fs';
import { codeOf } from './errors.ts';

/** Writes all of the text before returning. `process.stdout` would take longer to set up than a hook takes to run. */
export function writeOut(descriptor: 1 | 2, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (codeOf(error) === 'EPIPE') return;
      if (codeOf(error) !== 'EAGAIN') throw error;
    }
  }
}
