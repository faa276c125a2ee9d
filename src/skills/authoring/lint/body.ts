import { isProse } from '../markdown.ts';
import type { Document } from './document.ts';
import type { Finding } from './finding.ts';

const MAX_BODY_LINES = 500;

/** The client runs these wherever they stand: in a code fence, or over several lines. */
const INLINE_SHELL = /```![\s\S]*?```|(?<=^|\s)!`[^`]+`/g;

function argumentPattern({ data }: Document): RegExp {
  const named = [data.arguments]
    .flat()
    .flatMap((item) => (typeof item === 'string' && item.match(/\w+/g)) || []);
  return new RegExp(`(?<!\\\\)\\$(${['ARGUMENTS', '\\d+', ...named].join('|')})\\b`);
}

function* checkArguments(document: Document): Generator<Finding> {
  const { bodyLines, data, text } = document;
  const argument = argumentPattern(document);
  const start = bodyLines[0]?.start ?? text.length;
  for (const shell of text.slice(start).matchAll(INLINE_SHELL)) {
    const pasted = argument.exec(shell[0]);
    const line =
      pasted && bodyLines.findLast((line) => line.start <= start + shell.index + pasted.index);
    if (!line) continue;
    yield {
      category: 'inline-shell',
      line: line.number,
      description: `${pasted[0]} in inline shell is pasted in as code: an apostrophe breaks the command and ";" runs another.`,
      fix: {
        propose:
          'Put the arguments in the text and have Claude run the command. For a literal $1, write \\$1.',
      },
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
    yield {
      ...found,
      description: 'The body is empty.',
      fix: { redesign: `Write the ${kind}'s instructions.` },
    };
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
