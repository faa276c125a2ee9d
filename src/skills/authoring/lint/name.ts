import { basename, dirname } from 'node:path';
import { isKebabCase, kebabCase } from '../../../io/text.ts';
import { BUILT_IN_COMMANDS, type Kind } from '../vocabulary.ts';
import { type Document, lineOf, nameAsYaml, valueEdit } from './document.ts';
import type { Finding } from './finding.ts';

const category = 'name';
const MAX_NAME = 64;

/** Why a name will not do, as the end of a sentence. */
export function nameProblem(name: string, kind: Kind, inPlugin: boolean): string | undefined {
  if (!isKebabCase(name)) return 'is not kebab-case (lowercase letters, digits and single hyphens)';
  if (name.length > MAX_NAME) return `has ${name.length} characters, and the limit is ${MAX_NAME}`;
  const word = kind === 'skill' && /claude|anthropic/.exec(name)?.[0];
  if (word)
    return `holds the reserved word "${word}", which Claude's apps and API refuse in a skill's name`;
  const clashes = kind !== 'agent' && !inPlugin && BUILT_IN_COMMANDS.includes(name);
  return clashes ? `is reserved: it competes with the built-in /${name}` : undefined;
}

function missingName({ kind, head, data }: Document, expected: string): Finding {
  const [opening] = head;
  const isKeyed = /^[\w#-]/.test(head[1]?.text ?? '');
  const canAdd = opening && isKeyed && !('name' in data) && isKebabCase(expected);
  return {
    category,
    line: 1,
    advice: kind === 'skill',
    description:
      kind === 'skill'
        ? 'The name is missing. Claude Code uses the folder, but other tools and uploads need one.'
        : 'The name is missing, which an agent needs.',
    fix: canAdd
      ? {
          offset: opening.text.length + opening.end.length,
          length: 0,
          text: `name: ${nameAsYaml(expected)}${opening.end}`,
        }
      : { propose: `Add name: ${kebabCase(expected)}.` },
  };
}

function* checkCommandName({ file, roots }: Document): Generator<Finding> {
  const name = basename(file, '.md');
  const isNamespaced = roots.plugin !== undefined || basename(dirname(file)) !== 'commands';
  const problem = nameProblem(name, 'command', isNamespaced);
  if (!problem) return;
  // Such a command works; only a clash or a space keeps people from typing it.
  const advice = /^[\w.-]+$/.test(name) && !isKebabCase(name);
  yield {
    category,
    line: 1,
    advice,
    description: `The name ${name} ${problem}.`,
    fix: { propose: 'Rename the file.' },
  };
}

export function* checkName(document: Document): Generator<Finding> {
  const { kind, file, data, roots } = document;
  if (kind === 'command') return yield* checkCommandName(document);
  const expected = kind === 'skill' ? basename(dirname(file)) : basename(file, '.md');
  const hasName = data.name !== undefined && data.name !== null && data.name !== '';
  if (
    !hasName &&
    !Object.keys(data).some((key) => key !== 'name' && key.toLowerCase() === 'name')
  ) {
    yield missingName(document, expected);
  }
  const line = lineOf(document, 'name');
  if (hasName && typeof data.name === 'object') {
    return yield {
      category,
      line,
      description: 'The name is not text.',
      fix: { propose: `Write name: ${expected}.` },
    };
  }

  const name = hasName ? String(data.name) : expected;
  const isRespelling = name !== expected && kebabCase(name) === expected;
  // Other files call an agent by its name, so only a skill's is changed unasked.
  const edit =
    isRespelling && kind === 'skill'
      ? valueEdit(document, 'name', nameAsYaml(expected))
      : undefined;
  const problem = nameProblem(name, kind, roots.plugin !== undefined);
  if (problem) {
    const propose = isRespelling
      ? `Write name: ${expected}.`
      : `Choose another name, and rename ${expected} to match.`;
    yield { category, line, description: `The name ${name} ${problem}.`, fix: edit ?? { propose } };
  }
  const isWholePlugin = dirname(file) === roots.plugin;
  if (name !== expected && !isRespelling && !isWholePlugin) {
    const place = kind === 'skill' ? 'folder' : 'file';
    yield {
      category,
      line,
      advice: kind === 'agent',
      description: `The name ${name} does not match its ${place}, ${expected}.`,
      fix: { propose: `Write name: ${expected}, or rename the ${place}.` },
    };
  }
}
