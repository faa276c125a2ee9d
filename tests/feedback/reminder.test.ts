import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadParser } from '../../src/feedback/checkers/typescript/project/typescript.ts';
import { newGaps } from '../../src/feedback/unhandled.ts';
import { pluginRoot } from '../support/sandbox.ts';
import { holds } from '../support/seeded.ts';
import { typedProject } from './types/fixture.ts';

const ts = loadParser(pluginRoot, pluginRoot);
const CASES = [
  ['try { go(); } catch {}', 'empty catch'],
  ['go().catch(() => {});', 'empty catch'],
  ['await fetch(url);', 'fetch() with no error handling'],
  ['axios.get(url).then(show);', 'axios.get() with no error handling'],
  ['await this.prisma.user.findMany();', 'this.prisma.user.findMany() with no error handling'],
  [
    'try { const later = () => db.query(sql); } catch (e) { log(e); }',
    'db.query() with no error handling',
  ],
  ['try { await fetch(url); } finally { done(); }', 'fetch() with no error handling'],
  ['try { go(); } catch { /* optional */ }'],
  ['try { await Promise.all(urls.map((url) => fetch(url))); } catch (e) { log(e); }'],
  ['fetch(url).then(show).catch(log);'],
  ['fetch(url).then(show, log);'],
  ['log("fetch(url)"); // try {} catch {}'],
  ['users.find(isAdmin); cache.delete(key); prefetch(url);'],
];

test.each(CASES.map(([code, what]) => [code, what ? [what] : []]))('%s', (code, expected) => {
  expect(newGaps(ts, 'a.ts', '', code).map(({ what }) => what)).toEqual(expected);
});

test('only added code counts, wherever the old code went', () => {
  const cases = fc.array(fc.constantFrom(...CASES));
  const textOf = (chosen) => ['export {};', ...chosen.map(([code]) => code)].join('\n');
  holds(cases, cases, (old, added) => {
    const gaps = newGaps(ts, 'a.ts', textOf(old), textOf([...added, ...old.toReversed()]));
    expect(gaps).toHaveLength(added.filter(([, what]) => what).length);
  });
});

test('asks once about new code outside tests, unless it is off or skipped', async () => {
  const box = typedProject(undefined, {}, { errorHandlingReminder: { enabled: true } });
  box.write({ 'a.js': 'await fetch(old);\n' });
  await box.append('a.js', 'try { go(); } catch {}\n');
  await box.edit('a.test.js', 'await fetch(url);\n');
  for (const env of [
    { SKIP_ERROR_REMINDER: '1' },
    { CLAUDE_HOOK_ERROR_HANDLING_REMINDER: 'false' },
  ]) {
    expect((await box.hook('Stop', {}, { env })).raw).toBeUndefined();
  }
  expect((await box.hook('Stop', { stop_hook_active: true })).raw).toBeUndefined();
  expect((await box.hook('Stop')).context).toMatch(
    /^New code may lose errors:\na\.js:2 empty catch\nShould .*\?/,
  );
  await box.append('a.js', '// more\n');
  expect((await box.hook('Stop')).raw).toBeUndefined();
});
