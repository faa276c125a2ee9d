import { readFrontMatter } from '../../../client/front-matter.ts';
import { applyEdit, type Document, entryOf, lineOf, valueEdit } from './document.ts';
import type { Edit, Finding } from './finding.ts';

const category = 'front-matter';

function quoting(document: Document, key: string): Edit | undefined {
  const value = entryOf(document, key)?.value ?? '';
  return valueEdit(document, key, JSON.stringify(value));
}

function missingBlock({ kind, text }: Document): Finding {
  const found = { category, line: 1 };
  const gap = /^\s+(?=---[ \t]*[\r\n])/.exec(text)?.[0];
  if (gap && Object.keys(readFrontMatter(text.slice(gap.length)).data).length) {
    const description = 'The front matter is ignored, since it does not start on the first line.';
    return { ...found, description, fix: { offset: 0, length: gap.length, text: '' } };
  }
  if (/^---[ \t]*\w/.test(text)) {
    const description =
      'The front matter opens with a language name, so it is ignored. Only YAML is read.';
    return {
      ...found,
      description,
      fix: { propose: 'Open it with --- alone and write it as YAML.' },
    };
  }
  if (text.startsWith('---')) {
    return {
      ...found,
      description: 'The front matter is never closed.',
      fix: { propose: 'End it with a --- line.' },
    };
  }
  const keys = kind === 'command' ? 'a description' : 'a name and a description';
  const fix = { propose: `Start the file with ${keys} between two --- lines.` };
  return { ...found, description: 'There is no front matter.', advice: kind === 'command', fix };
}

function invalidYaml(document: Document, error: string): Finding[] {
  const keys = document.unquoted.filter(
    (key) => !/^["']/.test(entryOf(document, key)?.value ?? ''),
  );
  const edits = keys.flatMap((key) => quoting(document, key) ?? []);
  const mended = readFrontMatter(
    edits.toSorted((a, b) => b.offset - a.offset).reduce(applyEdit, document.text),
  );
  if (!mended.error && edits.length === keys.length) {
    return edits.map((fix, index) => ({
      category,
      description: `The value of ${keys[index]} needs quotes. As it is, Claude Code drops the whole front matter.`,
      line: lineOf(document, keys[index] ?? ''),
      fix,
    }));
  }
  const [, cause = error, row = '0'] = /^(.*) at line (\d+), column/.exec(error) ?? [];
  return [
    {
      category,
      description: `The front matter cannot be read as YAML, so none of it counts: ${cause}.`,
      line: Math.min(Number(row) + 1, document.head.length),
      fix: { propose: 'Quote the value, or write it indented under ">-".' },
    },
  ];
}

function* misreadValues(document: Document): Generator<Finding> {
  const finding = (key: string, description: string, advice: boolean): Finding => ({
    category,
    description,
    advice,
    line: lineOf(document, key),
    fix: quoting(document, key) ?? { propose: 'Put the value in double quotes.' },
  });
  for (const key of new Set(document.unquoted)) {
    if (!entryOf(document, key)?.value.match(/^".*"$/)) {
      yield finding(
        key,
        `The value of ${key} is not valid YAML. Claude Code reads it, other tools need it quoted.`,
        true,
      );
    }
  }
  const hint = document.data['argument-hint'];
  if (hint && typeof hint === 'object' && entryOf(document, 'argument-hint')?.value) {
    yield finding(
      'argument-hint',
      'The argument-hint is a list to YAML. Quote it to keep it as text.',
      true,
    );
  }
  const written = entryOf(document, 'description')?.value ?? '';
  if (/^[^"'>|].* #\S/.test(written) && document.data.description !== written) {
    yield finding(
      'description',
      'The description is cut off at " #", which starts a YAML comment. Quote it.',
      false,
    );
  }
}

/** Whether the client can read the front matter, and reads what its author meant. */
export function checkSyntax(document: Document): Finding[] {
  if (!document.present) return [missingBlock(document)];
  const closing = document.head.at(-1);
  if (closing && !/^-+\s*$/.test(closing.text)) {
    const description = 'Claude Code ends the front matter at this "---" and drops the rest of it.';
    return [
      {
        category,
        description,
        line: closing.number,
        fix: { propose: 'Use a dash or a comma instead.' },
      },
    ];
  }
  return document.error ? invalidYaml(document, document.error) : [...misreadValues(document)];
}
