export const TASKS_FILE = 'plans/limit/tasks.md';

/** A valid task list: phase 1 is open, with one task whose check needs `src/limit.ts` to say "bucket". */
export const TASKS = `## Phase 1: Limit requests

**Goal:** Refuse a client's 101st request.
**Deliverable:** A tested limiter.

**Tasks:**
- [ ] [P1.1] Add the token bucket
  - files: \`src/limit.ts\`
  - check: \`grep bucket src/limit.ts\`
- [ ] [P1.2] Read the rate from the settings
  - files: \`src/settings.ts\`
  - after: P1.1

**Checkpoints:**
- [ ] Lint: \`true\`

**Phase 1 Complete:** The limiter is ready.

## Phase 2: Wire it in

**Goal:** Use the limiter.
**Deliverable:** A limited router.

**Tasks:**
- [ ] [P2.1] Call it from the router
  - files: \`src/router.ts\`
  - after: P1.2

**Checkpoints:**
- [ ] Someone has tried it

**Phase 2 Complete:** Requests are limited.
`;

export const PLAN = `# Limit

## Overview
### Problem
One client can exhaust the API (src/router.ts:1).
### Purpose
Keep it fair.
### Scope
**In scope:** a limit per key.
**Out of scope:** billing.

## Solution Design
### Architecture
\`\`\`
src/
├── limit.ts [CREATE]
└── router.ts [MODIFY]
\`\`\`
### Rationale
A bucket allows bursts.
### Technical Specification
\`allow(key): boolean\`

## Implementation Strategy
The limiter first.
`;

/** The list with these IDs or gate texts ticked. */
export const ticked = (list, ...names) =>
  names.reduce(
    (text, name) =>
      text.replace(`[ ] [${name}]`, `[x] [${name}]`).replace(`[ ] ${name}`, `[x] ${name}`),
    list,
  );

/** The ways in which people's editors save the same text. */
export const SAVED_AS = {
  'UTF-8 with a BOM': (text) => Buffer.from(`\uFEFF${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-16 LE': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 without a BOM': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
};
