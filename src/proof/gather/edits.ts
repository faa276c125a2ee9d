import { identifiersIn } from '../../io/text.ts';
import type { Column, TestId } from '../column.ts';
import { looseningOf } from '../syntax/test-pairs.ts';
import type { Row } from '../table.ts';
import type { Inquiry } from './inquiry.ts';

/**
 * What happened to the text of an old test. Only its set-up changed if an error stopped it before
 * any assertion did, as a deprecation would, and it keeps assertions that call no changed function.
 */
export function editOf({ sources, code }: Inquiry, test: TestId, onNewCode: Column): Row['edit'] {
  const old = sources.oldOf(test);
  const now = old && sources.successorOf(old);
  if (!old || !now) return undefined;
  if (looseningOf(old, now)) return 'loosened';
  if (old.body === now.body) return 'none';

  const failure = onNewCode.failureKindOf(test);
  const words = new Set(identifiersIn(old.assertions.join(' ')));
  const assertsOnChange = code.functions.some(({ name }) => words.has(name));
  const keepsAssertions =
    old.assertions.join() === now.assertions.join() ||
    (old.assertions.length === now.assertions.length && !assertsOnChange);
  const isSetUp = failure !== 'assertion' && keepsAssertions && now.calls.length > 0;
  return isSetUp ? 'set-up only' : 'other';
}
