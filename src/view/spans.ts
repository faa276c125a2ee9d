import type { TaskStatus } from '../work/progress/status.ts';

export type Tone = 'bold' | 'dim' | 'green' | 'yellow' | 'red';

export interface Span {
  text: string;
  tone?: Tone;
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it removes
const ESCAPE_SEQUENCE = /(\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(\x07|\x1b\\)/g;
/** The marks of direction could make a line read as something else. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;

/** Every text that is drawn is made here, so nothing in a plan can steer the terminal. */
export function span(text: string, tone?: Tone): Span {
  const onOneLine = text.replace(ESCAPE_SEQUENCE, '').replace(/[\t-\r\u2028\u2029]+/g, ' ');
  return { text: onOneLine.replace(UNPRINTABLE, ''), tone };
}

export type State = TaskStatus['state'];

/** Each has a mark of its own, so that nothing depends on colour. */
export const LOOKS: Record<State, { mark: string; tone: Tone }> = {
  proven: { mark: '✓', tone: 'green' },
  checked: { mark: '○', tone: 'yellow' },
  stale: { mark: '~', tone: 'yellow' },
  unproven: { mark: '?', tone: 'yellow' },
  docs: { mark: '¶', tone: 'green' },
  blocked: { mark: '!', tone: 'red' },
  failing: { mark: '✗', tone: 'red' },
  started: { mark: '▸', tone: 'bold' },
  open: { mark: '·', tone: 'dim' },
};

export const joined = (parts: Span[], separator: string): Span[] =>
  parts.flatMap((part, index) => (index > 0 ? [span(separator, 'dim'), part] : part));
