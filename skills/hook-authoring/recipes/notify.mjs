#!/usr/bin/env node
// Shows a desktop notification, or rings the terminal's bell where there is no desktop.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const { message = 'Claude is waiting for you' } = JSON.parse(readFileSync(0, 'utf8'));

// The message goes in as an argument, so that nothing in it is run.
const appleScript =
  'on run argv\ndisplay notification (item 1 of argv) with title "Claude Code"\nend run';
const shown =
  process.platform === 'darwin'
    ? spawnSync('osascript', ['-e', appleScript, '--', message])
    : spawnSync('notify-send', ['--', 'Claude Code', message]);

if (shown.status !== 0) console.log(JSON.stringify({ terminalSequence: '\u0007' }));
