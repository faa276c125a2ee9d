import { type } from 'arktype';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { faultIn } from '../../src/io/shape.ts';
import { parseStored, readStored, unlessNewer, valueOrRefusal } from '../../src/io/stored.ts';
import { RUN } from '../../src/work/driver/run.ts';
import { BASELINE } from '../../src/work/evidence/baseline.ts';
import { EVIDENCE } from '../../src/work/evidence/schema.ts';
import { sandbox } from '../support/sandbox.ts';
import { holds } from '../support/seeded.ts';

const SAMPLES = {
  string: ['', 'text'],
  number: [-1.5, 3],
  boolean: [true, false],
  null: [null],
  'string[]': [[], ['a', 'b']],
  'number.integer >= 0': [0, 4],
};
const STRAYS = [null, 'text', -1, 0.5, 2, true, [], [1], ['a', 'b', 'c'], {}, { a: 1 }];

/** Values of the shape, in which now and then something is wrong or missing. */
function valuesLike(shape) {
  const rarely = (odd, usual) => fc.oneof({ weight: 40, arbitrary: usual }, odd);
  function fitting() {
    if (typeof shape === 'string')
      return fc.constantFrom(...shape.split(' | ').flatMap((name) => SAMPLES[name]));
    if (shape[0] === '===') return fc.constantFrom(...shape.slice(1));
    if (shape[1] === '[]') return fc.array(valuesLike(shape[0]), { maxLength: 2 });
    if (Array.isArray(shape)) return fc.tuple(...shape.map(valuesLike));
    const members = Object.entries(shape).map(([key, part]) => {
      const entry = valuesLike(part).map((value) => [[key.replace('?', ''), value]]);
      return (key.endsWith('?') ? fc.oneof : rarely)(fc.constant([]), entry);
    });
    return fc.tuple(...members).map((entries) => Object.fromEntries(entries.flat()));
  }
  return rarely(fc.constantFrom(...STRAYS), fitting());
}

/** Arktype lets a list pass for an object that has no required name. We do not. */
const isListForObject = (value, fault) =>
  Array.isArray(fault.reduce((part, name) => part[name], value));

test.each(Object.entries({ EVIDENCE, RUN, BASELINE }))('arktype reads %s as we do', (_, shape) => {
  const schema = type(shape);
  const verdicts = new Set();
  holds(valuesLike(shape), (value) => {
    const fault = faultIn(shape, value);
    if (fault && isListForObject(value, fault)) return;
    expect(fault === undefined).toBe(schema.allows(value));
    verdicts.add(fault === undefined);
  });
  expect(verdicts.size).toBe(2);
});

describe('a stored file', () => {
  const NOTE = { version: ['===', 1, 2], lines: [{ text: 'string' }, '[]'] };
  const parse = (text) => parseStored(text, NOTE, { shownAs: 'n.json', remedy: 'Delete it.' });

  test.each([
    ['', 'it is not a JSON object'],
    ['{"version":1,"li', 'it is not a JSON object'],
    ['<<<<<<< HEAD\n{}\n=======\n{}\n>>>>>>> b\n', 'it has conflict markers'],
    ['{"version":0,"lines":[]}', '"version" is missing or wrong'],
    ['{"version":2,"lines":[{"text":1}]}', '"lines.0.text" is missing or wrong'],
  ])('that holds %j is named as damaged', (text, cause) => {
    expect(() => valueOrRefusal(parse(text))).toThrow(`n.json is damaged (${cause}). Delete it.`);
    expect(unlessNewer(parse(text)).value).toBeUndefined();
  });

  test('of a later release is not taken for damaged', () => {
    expect(() => unlessNewer(parse('{"version":3}'))).toThrow('later release');
  });

  test('keeps fields that this release does not know', () => {
    expect(parse('{"version":1,"lines":[],"more":1}').value.more).toBe(1);
  });

  test('that is missing is no problem, and a folder in its place is one', () => {
    const box = sandbox({}, { branch: false });
    expect(readStored(box.path('none.json'), NOTE)).toEqual({});
    expect(readStored(box.project, NOTE).problem).toContain('is not a file');
  });
});
