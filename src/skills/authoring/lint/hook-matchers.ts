import { HOOK_EVENTS } from '../../../client/hook-events.ts';
import { matcherAccepts, namesInMatcher } from '../../../client/wiring.ts';
import { isRegExp, nearest } from '../../../io/text.ts';
import { respelled, TOOLS } from '../vocabulary.ts';
import type { Problem } from './finding.ts';

function checkNames(
  matcher: string,
  names: string[],
  known: string[],
  ofTools: boolean,
): Problem | undefined {
  const isMcpTool = (name: string) => ofTools && /^mcp__.+__./.test(name);
  const name = names.find((name) => !known.includes(name) && !isMcpTool(name));
  if (name === undefined) return undefined;
  const description = `"${name}" in the matcher can never match`;
  const spelling = respelled(name, known);
  if (spelling && !(names.includes(spelling) && names.length > 1)) {
    const corrected = matcher.replace(
      /[\w-]+( [\w-]+)*/g,
      (word) => respelled(word, known) ?? word,
    );
    return {
      description: `${description}: it is spelled ${spelling}.`,
      corrected,
      propose: `Write "${corrected}".`,
    };
  }
  if (ofTools && name.startsWith('mcp__')) {
    return {
      description: `${description}: a name must match in full.`,
      propose: `Write "${name.replace(/_+$/, '')}__.*".`,
    };
  }
  const guess = nearest(name, known);
  const choices = ofTools ? 'Name tools, separated by "|".' : `Use one of ${known.join(', ')}.`;
  return {
    description: `${description}: no ${ofTools ? 'built-in tool' : 'such event'} has that name.`,
    // Beside names that do match, it is mostly there for another client.
    advice:
      (!guess || guess === spelling) &&
      names.some((name) => known.includes(name) || isMcpTool(name)),
    propose: guess ? `Write ${guess}.` : choices,
  };
}

export function matcherProblem(event: string, matcher: unknown): Problem | undefined {
  if (matcher === undefined || matcher === null || matcher === '' || matcher === '*')
    return undefined;
  if (typeof matcher !== 'string')
    return { description: 'The matcher is not text.', propose: 'Write it as "Edit|Write".' };
  const { matches, values } = HOOK_EVENTS[event] ?? {};
  if (!matches) {
    const description = `${event} ignores its matcher, so the hook runs every time.`;
    return matcher === '.*'
      ? undefined
      : { description, advice: true, propose: 'Remove it, and filter in the script.' };
  }
  // FileChanged takes file names.
  if (event === 'FileChanged') return undefined;
  if (!isRegExp(matcher)) {
    const description = `The matcher "${matcher}" is not a valid regular expression, so it can never match.`;
    return {
      description,
      propose: 'Write names separated by "|", or a regular expression such as "mcp__.*".',
    };
  }
  const ofTools = matches === 'tool_name';
  const known = ofTools ? TOOLS : values;
  if (!known) return undefined;
  const names = namesInMatcher(matcher);
  if (names) return checkNames(matcher, names, known, ofTools);
  // An open start fits some server's tool, unless a dot or slash shows that a path is meant.
  const mayBeMcp = ofTools && /mcp|__|^\W*\.[*+](?!.*(\\\.|\/))/.test(matcher);
  if (mayBeMcp || known.some((name) => matcherAccepts(matcher, name))) return undefined;
  const tool = /^(\w+)\(/.exec(matcher)?.[1];
  return {
    description: `The matcher "${matcher}" can never match: it is compared with ${matches} alone.`,
    propose: tool
      ? `Use "matcher": "${tool}", with "if": "${matcher}" on the hook.`
      : `Match a ${matches}, minding its case.`,
  };
}
