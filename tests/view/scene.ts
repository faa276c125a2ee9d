import { BUGGY, FIXED, NONE, PLAN_FILE, priceProject, priceTests, TWO } from '../support/proof.ts';

const PLAN = `# Price

## Phase 1: Totals

- [ ] [P1.1] Total an empty basket as zero
  - files: \`src/price.js\`, \`test/price.test.js\`
  - check: \`node --test\`
- [ ] [P1.2] Tidy the notes
  - files: \`notes.md\`
  - check: \`node --test\`

## Phase 2: Tax

- [ ] [P2.1] Fetch the rates
- [ ] [P2.2] Add tax to each line of an order, rounding as the accountants ask
  - check: \`exit 3\`
`;

/** Active work in which nothing has been done. */
export async function plannedWork(files = {}) {
  const box = priceProject({ [PLAN_FILE]: PLAN, 'src/price.js': BUGGY, ...files });
  await box.cli(['work', 'price']);
  return box;
}

/** P1.1 is proven, P1.2 checked, P2.1 blocked, and the check of P2.2 has just failed. */
export async function workUnderWay() {
  const box = await plannedWork();
  await box.cli(['task', 'start', 'P1.1']);
  box.write({ 'src/price.js': FIXED, 'test/price.test.js': priceTests(TWO, NONE) });
  await box.cli(['task', 'done', 'P1.1']);
  await box.cli(['task', 'start', 'P1.2']);
  box.write({ 'notes.md': 'Tidy.\n' });
  await box.cli(['task', 'done', 'P1.2']);
  await box.cli(['task', 'block', 'P2.1', 'No key for the rates service']);
  await box.cli(['task', 'done', 'P2.2']);
  return box;
}
