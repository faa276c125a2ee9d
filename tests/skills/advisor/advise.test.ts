import { expect, test } from 'vitest';
import { defaultHooks } from '../../../src/config/defaults.ts';
import { advise } from '../../../src/skills/advisor/advise.ts';
import { kindOf, noteOn } from '../../../src/skills/advisor/classify.ts';
import { installPlugin, project } from '../activation/support.ts';

test.each([
  ['How does the router pick a handler?', 'research'],
  ['Compare Redis and Memcached for sessions', 'research'],
  ['Why does the build fail?', 'research'],
  ['Can you please add a logout button', 'implementation'],
  ['The header overlaps. Fix it.', 'implementation'],
  ['Investigate the leak and then fix it', 'mixed'],
  ['Thanks, the build is green', 'general'],
])('%j is %s', (prompt, kind) => expect(kindOf(prompt)).toBe(kind));

test.each([
  ['fix it', 'vague'],
  ['Make the app better', 'vague'],
  ["it doesn't work", 'vague'],
  ['Refactor the entire codebase', 'broad'],
  ['Build a complete e-commerce platform', 'broad'],
  ['fix the login redirect', undefined],
  ['Rename getUser in the whole codebase', undefined],
  ['修复登录页面', undefined],
])('%j is noted as %s', (prompt, flaw) => expect(noteOn(prompt)?.flaw).toBe(flaw));

const about = 'Postgres schema migrations with rollback and slow query tuning';
const prompt = 'write a postgres schema migration with rollback, and tune the slow query';

function shop(files = {}) {
  const box = project(files);
  const plugins = [
    { name: 'alder', category: 'database', description: about },
    { name: 'birch', category: 'database', description: about },
    { name: 'cedar', category: 'DevOps', description: about },
    { name: 'larch', category: 'database', description: `${about} for Python` },
    { name: 'bad; name', description: about },
    ...[
      'Figma mockups',
      'Slack digests',
      'Unity shaders',
      'Stripe refunds',
      'Kafka topics',
      'Jira sprints',
    ].map((description, index) => ({ name: `other-${index}`, description })),
  ];
  box.write({
    '~/shop/.claude-plugin/marketplace.json': { name: 'shop', plugins },
    '~/.claude/plugins/known_marketplaces.json': { shop: { installLocation: box.path('~/shop') } },
  });
  return box;
}

async function recommended(box, options = {}, text = prompt) {
  const settings = { ...defaultHooks.promptAdvisor, ...options };
  const advice = await advise(text, { host: box.host(), settings, isFirst: true, shown: [] });
  return advice.recommendations.map(({ name }) => name);
}

test('recommendations vary by category, and follow the options', async () => {
  const box = shop();
  expect(await recommended(box)).toEqual(['alder', 'cedar', 'birch']);
  expect(await recommended(box, { maxRecommendations: 1, favoriteCategories: ['devops'] })).toEqual(
    ['cedar'],
  );
  expect(await recommended(box, { blacklist: ['alder', 'cedar@shop'] })).toEqual([
    'birch',
    'larch',
  ]);
  expect(await recommended(box, { minScore: 1000 })).toEqual([]);
  expect(await recommended(box, {}, 'rename this variable')).toEqual([]);
});

test('an installed plugin is not recommended, even when it is off', async () => {
  const box = shop();
  installPlugin(box, 'alder', false);
  expect(await recommended(box)).toEqual(['birch', 'cedar', 'larch']);
});

test("the project's stack lifts a plugin, and rules out one for another language", async () => {
  expect((await recommended(shop({ 'pyproject.toml': '' })))[0]).toBe('larch');
  expect(await recommended(shop({ 'Cargo.toml': '' }), { maxRecommendations: 9 })).toEqual([
    'alder',
    'cedar',
    'birch',
  ]);
});

test('the hook is off by default, then tells only the person, and never twice', async () => {
  const box = shop();
  const say = (text) => box.hook('UserPromptSubmit', { prompt: text });
  expect((await say('fix it')).raw).toBeUndefined();
  box.configure({ promptAdvisor: { enabled: true, maxRecommendations: 9, showScores: true } });
  expect((await say('fix it')).notice).toContain('This is vague');
  expect((await say('fix it')).raw).toBeUndefined();
  const { raw } = await say(prompt);
  expect(raw).toEqual({
    systemMessage: expect.stringMatching(/- alder .*score \d.*\n {2}\/plugin install alder@shop/),
  });
  expect((await say(prompt)).raw).toBeUndefined();
});

test('workflow advise works with the hook off, and with no marketplace', async () => {
  const { json } = await shop().cli(['advise', prompt, '--json']);
  expect([json.kind, json.recommendations[0].install]).toEqual([
    'implementation',
    '/plugin install alder@shop',
  ]);
  expect((await project().cli(['advise', 'why', 'is', 'CI', 'red'])).stdout).toMatch(
    /^Prompt type: research.\nNo plugin/,
  );
});
