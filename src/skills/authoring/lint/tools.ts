import { switchValue } from '../../../io/env.ts';
import { nearest } from '../../../io/text.ts';
import { isProse } from '../markdown.ts';
import { respelled, TOOLS } from '../vocabulary.ts';
import { type Document, entryOf, lineOf } from './document.ts';
import type { Edit, Finding } from './finding.ts';

const category = 'tools';
const DELEGATES =
  /\b(use|using|via|with|call) the `?(Task|Agent)`? tool\b|\b(spawn|launch|start|dispatch|delegate to) (\S+ ){0,3}sub-?agents?\b/i;
const DENIAL = /\b((can)?not|never|no)\b|n['’]t\b/i;

/** Hides what is between brackets, at the same length. Undefined when they do not pair up. */
function withoutRules(list: string): string | undefined {
  let depth = 0;
  const masked = list.replace(/[()]|[^()]+/g, (piece) => {
    if (piece === '(') depth++;
    const shown = depth === 0 ? piece : '§'.repeat(piece.length);
    if (piece === ')') depth--;
    return shown;
  });
  return depth === 0 ? masked : undefined;
}

function respelling(document: Document, key: string, name: string, text: string): Edit | undefined {
  for (const line of entryOf(document, key)?.lines ?? []) {
    const words = (withoutRules(line.text) ?? '').matchAll(/[\w-]+/g);
    const word = [...words].find(({ 0: found, index }) => found === name && index > 0);
    if (word) return { offset: line.start + word.index, length: name.length, text };
  }
  return undefined;
}

function unknownTool(document: Document, key: string, name: string): Finding {
  const found = { category, line: lineOf(document, key) };
  const spelling = respelled(name, TOOLS);
  if (spelling) {
    const fix = respelling(document, key, name, spelling) ?? { propose: `Write ${spelling}.` };
    return {
      ...found,
      description: `Tool names are case-sensitive: ${name} in ${key} is spelled ${spelling}.`,
      fix,
    };
  }
  const guess = nearest(name, TOOLS);
  // Only a near miss of a tool's shape is surely a slip; other clients and versions have tools of
  // their own.
  const isSlip =
    guess !== undefined && guess[0] === name[0] && Math.abs(guess.length - name.length) <= 1;
  const propose = guess
    ? `Write ${guess}.`
    : 'Remove it. An MCP tool is written mcp__server__tool.';
  return {
    ...found,
    description: `${key} names an unknown tool, ${name}.`,
    advice: !isSlip,
    fix: { propose },
  };
}

function* checkList(document: Document, key: string): Generator<Finding> {
  const line = lineOf(document, key);
  const items = [document.data[key] ?? []].flat();
  const list = withoutRules(items.filter((item) => typeof item === 'string').join(','));
  if (list === undefined) {
    const description = `The brackets in ${key} do not pair up.`;
    return yield {
      category,
      line,
      description,
      fix: { propose: 'Write each rule as Tool(pattern).' },
    };
  }
  if (items.some((item) => typeof item !== 'string')) {
    const description = `${key} holds something other than tool names.`;
    yield {
      category,
      line,
      description,
      fix: { propose: 'List names, such as Read, Bash(git diff *).' },
    };
  }
  for (const entry of list.split(/[\s,[\]"']+/)) {
    const name = entry.replaceAll('§', '');
    if (/^(mcp__|\*?$)/.test(name)) continue;
    if (!TOOLS.includes(name)) yield unknownTool(document, key, name);
    // With a list of types it is meant for an agent that runs as the main conversation.
    else if (key === 'tools' && /^(Agent|Task)$/.test(name))
      yield nesting(line, `lists ${name}`, entry !== name);
  }
}

const nesting = (line: number, evidence: string, advice: boolean): Finding => ({
  category: 'subagents',
  line,
  advice,
  description: `This subagent ${evidence} to start subagents. Older versions of Claude Code refuse that, and newer ones limit the depth.`,
  fix: {
    redesign: 'Let the main conversation start each subagent, and have this one do its own work.',
  },
});

function* checkConsent(document: Document): Generator<Finding> {
  const { kind, data } = document;
  const grantsTools = [data['allowed-tools'] ?? []].flat().some(Boolean);
  // A person who types the command has consented.
  const isTypedOnly = switchValue(String(data['disable-model-invocation'] ?? ''));
  if (kind !== 'skill' || !grantsTools || isTypedOnly) return;
  yield {
    category,
    line: lineOf(document, 'allowed-tools'),
    advice: true,
    description:
      'With allowed-tools, Claude needs consent to load this skill, ' +
      "so it won't load where nobody can consent, as under claude -p.",
    fix: { propose: 'Remove allowed-tools, or allow the Skill tool wherever it runs unattended.' },
  };
}

export function* checkTools(document: Document): Generator<Finding> {
  const { kind, data, bodyLines } = document;
  for (const key of kind === 'agent'
    ? ['tools', 'disallowedTools']
    : ['allowed-tools', 'disallowed-tools']) {
    yield* checkList(document, key);
  }
  yield* checkConsent(document);
  if (kind !== 'agent' && data.context !== 'fork') return;
  const line = bodyLines.find(
    (line) => isProse(line) && DELEGATES.test(line.text) && !DENIAL.test(line.text),
  );
  if (line) yield nesting(line.number, 'is told', true);
}
