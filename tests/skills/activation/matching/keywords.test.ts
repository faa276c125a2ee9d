import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compileKeyword,
  keywordTest,
} from '../../../../src/skills/activation/matching/keywords.ts';

const has = (prompt, keyword) => keywordTest(prompt)(compileKeyword(keyword));

test.each([
  ['ui', 'Polish the UI.'],
  ['test', 'testing it'],
  ['tests', 'add a test'],
  ['query', 'slow queries'],
  ['cache', 'it is cached'],
  ['commit', 'stop committing'],
  ['status', 'all statuses'],
  ['embed', 'the embedding'],
  ['PR', 'open PRs'],
  ['create skill', 'creating skills'],
  ['code review', 'a code-review\nplease'],
  ['t(', "wrap it in t('x')"],
  ['@mui/material', "from '@mui/material/Grid'"],
  ['/fix', 'then run /fix'],
  ['c++', 'in C++20'],
  ['.env', 'my .env file'],
  ["what's new", 'What’s new?'],
  ['数据库', '请帮我设计数据库表'],
  ['テスト', 'ﾃｽﾄを書いて'],
  ['테스트', '테스트를 작성해'],
  ['react', '用React写一个组件'],
  ['миграция', 'Нужна МИГРАЦИЯ'],
])('%s is in %j', (keyword, prompt) => expect(has(prompt, keyword)).toBe(true));

test.each([
  ['ui', 'build the guide'],
  ['api', 'rapid capital'],
  ['test', 'the latest testament'],
  ['generate', 'in general'],
  ['plan', 'planes and planing'],
  ['rat', 'rate limiting, rated'],
  ['str', 'a string'],
  ['code review', 'Write the code. Review it later'],
  ['t(', 'print(x)'],
  ['/fix', 'open src/fix or /fixtures'],
  ['.env', 'the .environment'],
  ['caf', 'a café'],
])('%s is not in %j', (keyword, prompt) => expect(has(prompt, keyword)).toBe(false));

test('any keyword is found when it stands alone in a prompt', () => {
  const keywords = fc
    .oneof(fc.string(), fc.string({ unit: 'grapheme' }))
    .filter((text) => text.trim());
  fc.assert(
    fc.property(keywords, (keyword) => has(`see ${keyword} here`, keyword)),
    { seed: 5, numRuns: 500 },
  );
});
