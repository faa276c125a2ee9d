#!/usr/bin/env node
import { readFileSync } from 'node:fs';

/** Returns what Claude should be told about the event, or nothing. */
function contextFor(_event) {
  // TODO(author): look at the event. `workflow hook test <this file> --json` shows its fields.
  return undefined;
}

const event = JSON.parse(readFileSync(0, 'utf8'));
// Answering a Stop event a second time would keep Claude from ever stopping.
const additionalContext = event.stop_hook_active ? undefined : contextFor(event);
if (additionalContext) {
  console.log(
    JSON.stringify({
      hookSpecificOutput: { hookEventName: event.hook_event_name, additionalContext },
    }),
  );
}
