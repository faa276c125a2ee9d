import { compileTriggers } from '../../activation/rules/compile.ts';
import { readRuleFile } from '../../activation/rules/files.ts';
import { type RuleSet, readRules } from '../../activation/rules/read.ts';
import { type Document, lineOf } from './document.ts';
import type { Finding } from './finding.ts';

function findingsIn({ rules, problems }: RuleSet, line: number): Finding[] {
  // Rules in a shape that we cannot read may be another tool's; a pattern that cannot compile is
  // nobody's.
  const unread = problems.length;
  for (const rule of rules) compileTriggers(rule, problems);
  return problems.map(({ file, message }, index) => ({
    category: 'triggers',
    line,
    advice: index < unread,
    description: `Trigger rule: ${message.replace(`${file}: `, '')}`,
    fix: { propose: 'Write keywords as a list, and patterns as regular expressions.' },
  }));
}

export function checkTriggers(document: Document): Finding[] {
  const { file, data } = document;
  if (!data.triggers) return [];
  return findingsIn(
    readRules({ name: 'this skill', triggers: data.triggers }, file),
    lineOf(document, 'triggers'),
  );
}

export const checkRuleFile = (file: string): Finding[] => findingsIn(readRuleFile(file), 1);
