#!/usr/bin/env node
// Appends each tool call to .claude/logs/tools.jsonl. Commands can hold secrets, so git ignores the folder.
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const event = JSON.parse(readFileSync(0, 'utf8'));
const folder = join(process.env.CLAUDE_PROJECT_DIR ?? event.cwd, '.claude', 'logs');
if (mkdirSync(folder, { recursive: true })) writeFileSync(join(folder, '.gitignore'), '*\n');

const entry = {
  time: new Date().toISOString(),
  session: event.session_id,
  tool: event.tool_name,
  subject: event.tool_input?.command ?? event.tool_input?.file_path,
};
appendFileSync(join(folder, 'tools.jsonl'), `${JSON.stringify(entry)}\n`, { mode: 0o600 });
