import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { grade, isWitness, kindOf } from '../../src/proof/table.ts';
import { holds } from '../support/seeded.ts';

const CELLS = { P: 'passes', F: 'fails', A: 'absent', '-': undefined };

/** Old test on old code, old on new, new on old, new on new. `-` was not run. */
function row(cells, rest = {}) {
  const [oldTestOldCode, oldTestNewCode, newTestOldCode, newTestNewCode] = [...cells].map(
    (letter) => CELLS[letter],
  );
  return { test: cells, oldTestOldCode, oldTestNewCode, newTestOldCode, newTestNewCode, ...rest };
}
const [WITNESS, BENT, OLD_FAILURE] = [row('--FP'), row('FF-P'), row('F--F')];

test.each([
  ['F--F', {}, 'already-failing'],
  ['P--F', {}, 'failing'],
  ['---F', {}, 'failing'],
  ['PF-A', {}, 'dropped'],
  ['FF-A', {}, 'dropped'],
  ['FA-A', {}, 'dropped'],
  ['PP-A', {}, 'removed'],
  ['F--A', {}, 'unaffected'],
  ['FF-P', {}, 'bent'],
  ['FFFP', {}, 'bent'],
  ['PFPP', { onStandIn: 'fails' }, 'adapted'],
  ['PFPP', { onStandIn: 'passes' }, 'bent'],
  ['PFPP', { onStandIn: 'passes', edit: 'set-up only' }, 'adapted'],
  ['PFPP', {}, 'adapted'],
  ['PFPP', { edit: 'loosened' }, 'bent'],
  ['PFFP', {}, 'followed'],
  ['PFFP', { onStandIn: 'passes', edit: 'loosened' }, 'bent'],
  ['--FP', {}, 'witness'],
  ['FPFP', {}, 'witness'],
  ['--FP', { onStandIn: 'fails' }, 'witness'],
  ['--FP', { onStandIn: 'passes' }, 'hollow'],
  ['--PP', {}, 'unaffected'],
  ['-F-P', {}, 'unaffected'],
  ['FF-P', { isFlaky: true }, 'flaky'],
  ['--FP', { isFlaky: true }, 'flaky'],
])('%s with %j is %s', (cells, rest, kind) => {
  expect(kindOf(row(cells, rest))).toBe(kind);
});

describe('the standing', () => {
  const reason = { reason: 'it was wrong' };
  test.each([
    ['a witness', [WITNESS, row('--PP')], {}, 'proven'],
    ['a test that followed', [row('PFFP')], {}, 'proven'],
    ['a witness beside a removed test', [WITNESS, row('PP-A')], {}, 'proven'],
    [
      'a witness beside a hollow test',
      [WITNESS, row('--FP', { onStandIn: 'passes' })],
      {},
      'proven',
    ],
    ['a witness and a reason that nothing needs', [WITNESS], { excuse: reason }, 'proven'],
    ['no witness', [row('--PP')], {}, 'checked'],
    ['a hollow test alone', [row('--FP', { onStandIn: 'passes' })], {}, 'checked'],
    ['a hollow test that followed', [row('PFFP', { onStandIn: 'passes' })], {}, 'checked'],
    ['a flaky witness', [row('--FP', { isFlaky: true })], {}, 'checked'],
    ["someone else's witness", [row('--FP', { isForeign: true })], {}, 'checked'],
    ['a bent test', [WITNESS, BENT], {}, 'weakened'],
    ['a bent test with a reason', [WITNESS, BENT], { excuse: reason }, 'checked'],
    ['a reason for another test', [BENT], { excuse: { ...reason, tests: ['other'] } }, 'weakened'],
    ['a failure, whatever the reason', [WITNESS, row('P--F')], { excuse: reason }, 'failing'],
    ['an old failure under a chosen check', [WITNESS, OLD_FAILURE], {}, 'failing'],
    ['an old failure in the suite', [WITNESS, OLD_FAILURE], { allowsOldFailures: true }, 'proven'],
    ['no test', [], {}, 'failing'],
    ['only skipped tests', [row('---A')], {}, 'failing'],
    ['a refactoring', [row('PP-P')], { keepsBehaviour: true }, 'checked'],
    ['a refactoring that a test followed', [row('PFFP')], { keepsBehaviour: true }, 'failing'],
  ])('of %s', (_, rows, rules, standing) => {
    expect(grade(rows, rules).standing).toBe(standing);
  });

  const cell = fc.constantFrom(...'PFA-');
  const table = fc.array(
    fc.tuple(cell, cell, cell, fc.constantFrom(...'PFA')).map((cells) => row(cells.join(''))),
    { maxLength: 5 },
  );

  test('is proven only with a witness, and no test that fails or was weakened', () => {
    const isHarm = (each) => /failing|bent|dropped/.test(kindOf(each));
    holds(table, (rows) => {
      const isProven = grade(rows, {}).standing === 'proven';
      return isProven === (rows.some(isWitness) && !rows.some(isHarm));
    });
  });

  test('is never weakened unless an old test was run', () => {
    holds(table, (rows) => {
      const unrun = rows.map((each) => ({ ...each, oldTestNewCode: undefined }));
      return grade(unrun, {}).standing !== 'weakened';
    });
  });
});
