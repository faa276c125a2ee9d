import { isProse, type Line } from '../markdown.ts';
import type { Document } from './document.ts';
import type { Finding } from './finding.ts';

const MAX_BODY_LINES = 500;

/** The client runs these wherever they stand, code fences included. */
function inlineShell(line: Line): string[] {
  if (line.fence === '!') return [line.text];
  return [...line.text.matchAll(/(?<=^|\s)!`([^`]+)`/g)].map(([, command = '']) => command);
}

function argumentPattern({ data }: Document): RegExp {
  const named = [data.arguments].flat().flatMap((item) => (typeof item === 'string' && item.match(/\w+/g)) || []);
  return new RegExp(`(?<!\\\\)\\$(${['ARGUMENTS', '\\d+', ...named].join('|')})\\b`);
}

function* checkArguments(document: Document): Generator<Finding> {
  const { bodyLines, data } = document;
  const argument = argumentPattern(document);
  for (const line of bodyLines) {
    const pasted = argument.exec(inlineShell(line).join(' '))?.[0];
    if (!pasted) continue;
    yield {
      category: 'inline-shell',
      line: line.number,
      description: `${pasted} in inline shell is pasted in as code: an apostrophe breaks the command and ";" runs another.`,
      fix: { propose: 'Put the arguments in the text and have Claude run the command. For a literal $1, write \\$1.' },
    };
  }
  // A bare $5 in a skill's prose is more often a price than an argument.
  const takes = document.kind === 'command' ? /\$(ARGUMENTS|[0-3](?![.,]\d))\b/ : /\$ARGUMENTS\b/;
  const use = bodyLines.find((line) => isProse(line) && takes.test(line.text));
  if (use && !data['argument-hint'] && !document.error) {
    yield {
      category: 'arguments',
      line: use.number,
      advice: true,
      description: 'Arguments are used, but there is no argument-hint to show them in the menu.',
      fix: { propose: 'Add one, such as argument-hint: "<file> [focus]".' },
    };
  }
}

export function* checkBody(document: Document): Generator<Finding> {
  const { bodyLines, head, kind } = document;
  const found = { category: 'body', line: Math.max(1, head.length) };
  const length = bodyLines.findLastIndex(({ text }) => text.trim()) + 1;
  if (length === 0) {
    yield { ...found, description: 'The body is empty.', fix: { redesign: `Write the ${kind}'s instructions.` } };
  }
  if (length >= MAX_BODY_LINES) {
    const description = `The body has ${length} lines, and must stay under ${MAX_BODY_LINES}.`;
    yield {
      ...found,
      description,
      fix: { redesign: 'Keep what every use needs, and link to the rest in references.' },
    };
  }
  if (kind !== 'agent') yield* checkArguments(document);
}
