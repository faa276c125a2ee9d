import { switchValue } from '../../../io/env.ts';
import { nearest } from '../../../io/text.ts';
import { CHOICES, CLIENT_KEYS, OTHER_KEYS, respelled, SWITCH_KEYS } from '../vocabulary.ts';
import { type Document, entryOf, lineOf, switchOf } from './document.ts';
import type { Finding } from './finding.ts';

const category = 'front-matter';
/** Shorter keys are often near one of the client's by chance, as `agents` and `path` are. */
const MIN_TYPO_LENGTH = 9;

function unknownKey(document: Document, key: string): Finding {
  const { kind, data } = document;
  const found = { category, line: lineOf(document, key) };
  const ignored = `Claude Code ignores the key ${key}`;
  const spelling = respelled(key, CLIENT_KEYS[kind]);
  const entry = entryOf(document, key);
  const isFirstSpelling =
    Object.keys(data).find((other) => spelling && respelled(other, [spelling])) === key;
  if (spelling && entry && isFirstSpelling && !(spelling in data)) {
    const fix = { offset: entry.line.start, length: key.length, text: spelling };
    return { ...found, description: `${ignored}: it is spelled ${spelling}.`, fix };
  }
  if (kind === 'agent' && respelled(key, ['allowed-tools']) && !('tools' in data)) {
    const description = `${ignored} in an agent, which therefore gets every tool.`;
    return { ...found, description, fix: { propose: 'Rename it to tools.' } };
  }
  const guess = key === 'tools' ? 'allowed-tools' : nearest(key, CLIENT_KEYS[kind]);
  return {
    ...found,
    description: `${ignored}: it is unknown for ${kind}s.`,
    advice: !guess || guess in data || key.length < MIN_TYPO_LENGTH,
    fix: { propose: guess ? `Rename it to ${guess}.` : 'Remove it, or move it under metadata.' },
  };
}

function wrongValue(key: string, value: unknown): string | undefined {
  const text = typeof value === 'object' ? '' : String(value);
  if (SWITCH_KEYS.includes(key))
    return switchValue(text) === undefined ? 'true or false' : undefined;
  if (key === 'maxTurns') return /^[1-9]\d*$/.test(text) ? undefined : 'a whole number from 1';
  const choices = CHOICES[key];
  return choices && !choices.includes(text) ? `one of ${choices.join(', ')}` : undefined;
}

export function* checkKeys(document: Document): Generator<Finding> {
  const { kind, data, roots, file } = document;
  const at = (key: string) => ({ category, line: lineOf(document, key) });
  for (const [key, value] of Object.entries(data)) {
    if (OTHER_KEYS.includes(key)) continue;
    if (!CLIENT_KEYS[kind].includes(key)) {
      yield unknownKey(document, key);
      continue;
    }
    const expected = value === null ? undefined : wrongValue(key, value);
    if (expected) {
      const description = `The value of ${key} is ignored: it must be ${expected}.`;
      yield { ...at(key), description, fix: { propose: `Set ${key} to ${expected}.` } };
    }
  }
  if (kind === 'agent') {
    const inPlugin = roots.plugin && file.startsWith(roots.plugin);
    for (const key of ['hooks', 'mcpServers', 'permissionMode'].filter(
      (key) => inPlugin && key in data,
    )) {
      const description = `Claude Code ignores ${key} in a plugin's agent.`;
      yield {
        ...at(key),
        description,
        advice: true,
        fix: { propose: 'Remove it, or set it for the whole plugin.' },
      };
    }
    return;
  }
  if (data.agent && data.context !== 'fork') {
    const description = 'The key agent has no effect without context: fork.';
    yield {
      ...at('agent'),
      description,
      advice: true,
      fix: { propose: 'Add context: fork, or remove agent.' },
    };
  }
  if (
    switchOf(document, 'disable-model-invocation') &&
    switchOf(document, 'user-invocable') === false
  ) {
    const description = 'Nobody can invoke this: it is hidden from both the model and the user.';
    yield { ...at('user-invocable'), description, fix: { propose: 'Remove one of the two keys.' } };
  }
}
