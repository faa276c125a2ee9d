import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { casesIn, sharedFixtures } from './fixture.ts';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8').trim();

describe('the labelled cases', () => {
  const at = sharedFixtures(afterAll);
  const cases = read('cases.jsonl').split('\n').map(JSON.parse);
  test.each(cases)('$on $expect $command', ({ on, command, expect: decision }) => {
    expect(at(on).judge(command).decision).toBe(decision);
  });
});

describe('with a branch that only the remote has', () => {
  const at = sharedFixtures(
    afterAll,
    'git push -q origin main:Their_Branch; ln -s work/repo ../../link',
  );

  test.each(casesIn(read('confirmed.txt')))(
    'as bash and git confirm: %s %s %s',
    (on, decision, command) => {
      expect({
        guard: at(on).judge(command).decision,
        real: at(on).reallyBreaksARule(command) ? 'deny' : 'pass',
      }).toEqual({
        guard: decision,
        real: decision,
      });
    },
  );

  test.each(casesIn(read('judged.txt')))('%s %s %s', (on, decision, command) => {
    expect(at(on).judge(command).decision).toBe(decision);
  });
});
