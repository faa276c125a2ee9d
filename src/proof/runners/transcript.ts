import { bun } from '../../io/bun.ts';
import { withoutColours } from '../../io/text.ts';
import { FAILURE_LINE } from '../excerpt.ts';
import { RESULT_LINES } from './formats/printed.ts';

const KEPT_END = 2 ** 16;
const KEPT_FAILURE = 2 ** 12;
const KEPT_RESULTS = 2 ** 22;
const BETWEEN_COLLECTIONS = 2 ** 22;
const LONGEST_LINE = 2 ** 12;

const plain = (text: string): string => withoutColours(text).replaceAll('\r\n', '\n');
/** A slice would keep the whole of its chunk alive. */
const copyOf = (text: string): string => Buffer.from(text).toString();

/** What is worth keeping of an output of any size: its first failure, its results and its end. */
export class Transcript {
  #end = '';
  #isCut = false;
  #uncollected = 0;
  #firstFailure = '';
  #results = { stdout: '', stderr: '' };
  #unfinished = { stdout: '', stderr: '' };

  add(stream: 'stdout' | 'stderr', chunk: string): void {
    this.#end += chunk;
    if (this.#end.length > 2 * KEPT_END) this.#cut();

    const text = this.#unfinished[stream] + chunk;
    const finished = text.lastIndexOf('\n') + 1;
    this.#unfinished[stream] = text.slice(finished, finished + LONGEST_LINE);
    if (this.#results[stream].length > KEPT_RESULTS) return;
    const lines = plain(text.slice(0, finished)).match(RESULT_LINES);
    if (lines) this.#results[stream] += copyOf(`${lines.join('\n')}\n`);
  }

  #cut(): void {
    if (!this.#firstFailure) {
      const text = plain(this.#end);
      const at = text.search(FAILURE_LINE);
      if (at >= 0) this.#firstFailure = copyOf(text.slice(at, at + KEPT_FAILURE));
    }
    // Left to itself, Bun lets what was thrown away pile up to the size of all else that it holds.
    this.#uncollected += this.#end.length;
    if (this.#uncollected > BETWEEN_COLLECTIONS) {
      bun?.gc(true);
      this.#uncollected = 0;
    }
    this.#end = this.#end.slice(-KEPT_END);
    this.#isCut = true;
  }

  lastWords = (): string => plain(this.#end.slice(-300));

  text = (): string => plain(`${this.#isCut ? `${this.#firstFailure}\n` : ''}${this.#end}`).trim();

  resultLines(): string[] {
    for (const stream of ['stdout', 'stderr'] as const)
      if (this.#unfinished[stream]) this.add(stream, '\n');
    return `${this.#results.stdout}${this.#results.stderr}`.split('\n');
  }
}
