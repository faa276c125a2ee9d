#!/usr/bin/env node
// Tells Claude the branch and the latest commits. Outside a repository it says nothing.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const event = JSON.parse(readFileSync(0, 'utf8'));
const cwd = process.env.CLAUDE_PROJECT_DIR ?? event.cwd;
const git = (...args) => spawnSync('git', args, { cwd, encoding: 'utf8' }).stdout?.trim();

const commits = git('log', '-5', '--format=%h %s');
if (commits && !event.stop_hook_active) {
  const additionalContext = `Branch: ${git('branch', '--show-current') || 'none'}\nLatest commits:\n${commits}`;
  console.log(
    JSON.stringify({
      hookSpecificOutput: { hookEventName: event.hook_event_name, additionalContext },
    }),
  );
}
