#!/usr/bin/env node
// Runs the project's own Prettier on the file that was edited. Without Prettier it does nothing.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';

const event = JSON.parse(readFileSync(0, 'utf8'));
const project = resolve(process.env.CLAUDE_PROJECT_DIR ?? event.cwd);
const file = resolve(event.cwd, event.tool_input?.file_path ?? project);
const prettier = join(project, 'node_modules', 'prettier', 'bin', 'prettier.cjs');

if (file.startsWith(project + sep) && existsSync(file) && existsSync(prettier)) {
  const args = [prettier, '--write', '--ignore-unknown', '--no-color', file];
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' });
  if (status !== 0) {
    const additionalContext = `Prettier could not format ${file}:\n${stderr.slice(0, 2000)}`;
    console.log(
      JSON.stringify({
        hookSpecificOutput: { hookEventName: event.hook_event_name, additionalContext },
      }),
    );
  }
}
