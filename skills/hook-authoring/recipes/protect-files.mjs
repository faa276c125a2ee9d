#!/usr/bin/env node
// Refuses edits to the files below. It catches mistakes: a shell command can still write them.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const PROTECTED = [
  [
    /\/\.env(?!\.(example|sample|template)$)(\.[^/]+)?$/i,
    'It holds secrets: ask the user to change it.',
  ],
  [
    /\/(package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lock)$/i,
    'It is generated: run the package manager.',
  ],
  [/\/\.git\//i, 'It belongs to git: use a git command.'],
];

const { cwd, tool_input: input } = JSON.parse(readFileSync(0, 'utf8'));
const path = resolve(cwd, input?.file_path ?? input?.notebook_path ?? '.').replaceAll('\\', '/');
const [, reason] = PROTECTED.find(([pattern]) => pattern.test(path)) ?? [];

// Other edits get no answer, since "allow" would skip the user's permission prompt.
if (reason) {
  const hookSpecificOutput = {
    hookEventName: 'PreToolUse',
    permissionDecision: 'deny',
    permissionDecisionReason: `${path} is protected. ${reason}`,
  };
  console.log(JSON.stringify({ hookSpecificOutput }));
}
