export const SUPERPOWERS_FILE = 'docs/superpowers/plans/2026-03-04-tax.md';

/** Its first task is the change `WITH_TAX` to `PRICE_PROJECT`. */
export const SUPERPOWERS = `# Tax Implementation Plan

**Goal:** Prices with tax.

## Chunk 1: Prices

### Task 1: Add the tax

**Files:**
- Modify: \`src/price.js:1-3\`
- Test: \`test/price.test.js\`

- [ ] **Step 1: Write the failing test**

\`\`\`js
// - [ ] not a step
\`\`\`

- [ ] **Step 2: See it fail**

Run: \`node --test\`
Expected: FAIL, as withTax is missing

- [ ] **Step 3: See it pass**

Run: \`node --test\`
Expected: PASS

---

### Task 2: Say so in the README

**Files:**
- Create: \`README.md\`

- [ ] **Step 1: Write it**

## Before merging

- [ ] Not a task
`;

export const WITHOUT_BOXES = SUPERPOWERS.replace(/^- \[ \] /gm, '');

export const KIRO = `# Implementation Plan

- [x] 1. Set up
  - _Requirements: 1.1_

- [ ] 2. Limit requests
  - [ ] 2.1 Add the bucket
    - _Requirements: 1.2-2.1_
  - [ ]* 2.2 Write property tests
    - **Validates: Requirements 1.2**
`;

export const GSD_FILE = '.planning/phases/01-limits/01-02-PLAN.md';
export const GSD = `---
phase: 01-limits
---

<objective>
Limit requests.
</objective>

<tasks>

<task type="auto">
  <name>Task 1: Add the bucket</name>
  <files>src/limit.ts, tests/limit.test.ts</files>
  <action>Refuse when count < 0.</action>
  <verify>
    <automated>npm run build &amp;&amp; npm test</automated>
  </verify>
</task>

<task type="checkpoint:human-verify" gate="blocking">
  <what-built>The limiter</what-built>
</task>

</tasks>
`;

export const STORY = `# Story 1.2: Limits

## Acceptance Criteria

1. The 101st request is refused.
2. The limit is per key.
3. It is logged.

## Tasks / Subtasks

- [ ] Task 1: Add the bucket (AC: #1, #2)
  - [x] Write it
  - [ ] Test it
- [ ] **Wire it in**

## Definition of Done

- [ ] Not a task
`;
