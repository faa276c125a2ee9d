import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rank } from '../../../../src/skills/activation/ranking/rank.ts';
import { indexOf, skills, suggested } from './catalogue.ts';

const index = await indexOf(skills);

test.each([
  [
    'My Terraform plan shows drift after a manual change. How do I reconcile it?',
    'terraform-modules',
  ],
  ['consumer lag keeps growing', 'kafka-consumers'],
  ['invoicing a client, need VAT on it', 'invoices'],
  ['write a commit message', 'commit-messages'],
  ['canary on k8s', 'ops:rollouts'],
  ['nextjs serves a stale cache', 'nextjs-caching'],
  ['speed up this c# query', 'linq'],
  ['use the calendar skill', 'calendar'],
  ['ＫＡＦＫＡ ｏｆｆｓｅｔｓ', 'kafka-consumers'],
])('%s -> %s', (prompt, name) => expect(suggested(index, prompt)).toEqual([name]));

test.each([
  '',
  'yes, go ahead',
  'commit this and push',
  'what does the user want from this skill',
  'rename kafka_offsets to positions',
  'move the calendar import to the top of the file',
  'write Ansible playbooks',
  'run payroll and send the payslips',
  'constructor __proto__ toString',
])('stays silent on "%s"', (prompt) => expect(suggested(index, prompt)).toEqual([]));

test('gives the matching words as they were typed, strongest first', () => {
  expect(rank(index, 'Tuning KAFKA please')[0]).toMatchObject({
    name: 'kafka-consumers',
    words: ['KAFKA', 'Tuning'],
  });
});

test.each([
  ['commit this and push', 'commit-messages', 'only everyday words match'],
  ['rename kafka_offsets', 'kafka-consumers', 'matches only in code or pasted text'],
  ['move the calendar import to the top of the file', 'calendar', 'one word is not enough here'],
  ['kafka consumer lag after the meeting', 'calendar', 'far behind kafka-consumers'],
])('explains "%s"', (prompt, name, reason) => {
  expect(rank(index, prompt).find((ranked) => ranked.name === name)).toMatchObject({
    confident: false,
    reason,
  });
});

test('obeys another threshold', () => {
  expect(rank(index, 'commit this and push', 0)[0].confident).toBe(true);
  expect(rank(index, 'consumer lag keeps growing', 100)[0].confident).toBe(false);
});

test('suggests three of many equals', async () => {
  const twins = await indexOf(
    ['a', 'b', 'c', 'd'].map((name) => ({ name, description: skills[1].description })),
  );
  expect(suggested(twins, 'kafka consumer lag')).toEqual(['a', 'b', 'c']);
  expect(rank(twins, 'kafka consumer lag')[3].reason).toBe('3 others match better');
});

test('a word of the name decides between two that mention it', async () => {
  const description = 'Brokers, Kafka and RabbitMQ.';
  const pair = await indexOf(['rabbitmq', 'kafka'].map((name) => ({ name, description })));
  expect(rank(pair, 'kafka brokers')[0].name).toBe('kafka');
});

test.each([
  ['the form that the description has', 'rebalancing', 'rebalanced'],
  ['a word that is rare among developers', 'kafka', 'state'],
  ['a prompt that names nothing unknown', 'tune kafka for zork', 'tune kafka for Zork'],
  ['a request that does not open as an edit', 'inspect kafka', 'rename kafka'],
])('%s scores higher', (_, stronger, weaker) => {
  expect(rank(index, stronger)[0].score).toBeGreaterThan(1.05 * rank(index, weaker)[0].score);
});

test('singular and plural are one form', () => {
  expect(rank(index, 'partition')[0].score).toBe(rank(index, 'partitions')[0].score);
});

test('the pieces of one word do not add up to a suggestion', async () => {
  const hosted = await indexOf([
    ...skills,
    { name: 'releases', description: 'Cut releases and tag them on GitHub.' },
  ]);
  expect(suggested(hosted, 'why does GitHub answer 401')).toEqual([]);
});

test('words that would do in a short prompt are chance in a long one', () => {
  const story = Array.from({ length: 120 }, (_, at) => `step${at}x`).join(' ');
  expect(suggested(index, 'free slots for meetings')).toEqual(['calendar']);
  expect(suggested(index, `free ${story} slots, meetings`)).toEqual([]);
});

test('finds a skill by what its body dwells on', async () => {
  const skill = { name: 'photos', description: 'Tidy a picture library.' };
  const body =
    'Read EXIF first. Geotag from a track, then check the EXIF. Geotag again if the EXIF is missing.';
  expect(suggested(await indexOf([skill]), 'geotag via exif')).toEqual([]);
  expect(suggested(await indexOf([{ ...skill, body }]), 'geotag via exif')).toEqual(['photos']);
});

test.each([1, 3, 10, 60, 600])('decides alike with %i skills', async (size) => {
  const others = Array.from({ length: size - 1 }, (_, at) => ({
    name: `tool${at}`,
    description: `Use when asked to create, fix or update gadget${at} files.`,
  }));
  const sized = await indexOf([skills[1], ...others]);
  expect(suggested(sized, 'consumer lag keeps growing')).toEqual(['kafka-consumers']);
  expect(suggested(sized, 'fix the typo and update the file')).toEqual([]);
});

test('ranks nothing when nothing is installed', async () =>
  expect(rank(await indexOf([]), 'kafka')).toEqual([]));

describe('pasted text', () => {
  const log = Array.from(
    { length: 2000 },
    (_, at) => `2026-01-01 10:00:00 INFO served order ${at} in 4 ms`,
  ).join('\n');

  test.each([
    ['before a log', `kafka consumer lag keeps growing\n${log}`],
    ['after a log', `${log}\nkafka consumer lag keeps growing`],
    ['after one 100 KB line', `${'x'.repeat(100_000)} kafka consumer lag keeps growing`],
    ['after a fence that is never closed', '```\nconsumer lag keeps growing'],
  ])('does not hide a request %s', (_, prompt) =>
    expect(suggested(index, prompt)).toEqual(['kafka-consumers']),
  );

  test.each([
    ['a fence', 'why is this null?\n```\nbook(meetings)\n```'],
    ['a stack trace', 'why is this null?\nTypeError: no meetings\n    at book (a.js:1:1)'],
  ])('in %s counts for little', (_, prompt) => {
    expect(rank(index, prompt)[0]).toMatchObject({ name: 'calendar', confident: false });
  });
});

describe('Chinese and Japanese', async () => {
  const unspaced = await indexOf([
    { name: 'backup', description: '备份和恢复数据库。当用户需要修改备份策略时使用。' },
    { name: 'billing', description: '請求書や見積書を作成するときに使用してください。' },
    { name: 'deploy', description: '本番サーバーへのデプロイの手順。' },
  ]);

  test.each([
    ['帮我备份一下数据库', ['backup']],
    ['請求書を作って', ['billing']],
    ['サーバにデプロイしたい', ['deploy']],
    ['用户需要修改这个文件', []],
    ['ファイルを作成してください', []],
  ])('%s', (prompt, names) => expect(suggested(unspaced, prompt)).toEqual(names));
});

test('any skills and prompt give a finite, ordered ranking', async () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('kafka', 'a.b', '```', '\n', '|=;', '数据库'),
  );
  const text = fc.array(piece).map((pieces) => pieces.join(' '));
  const documents = fc.array(fc.record({ name: text, description: text, body: text }), {
    maxLength: 5,
  });
  const property = fc.asyncProperty(documents, text, async (installed, prompt) => {
    const ranking = rank(await indexOf(installed), prompt);
    const scores = ranking.map(({ score }) => score);
    expect(scores.every((score) => score > 0 && Number.isFinite(score))).toBe(true);
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
    for (const word of ranking.flatMap(({ words }) => words))
      expect(prompt.normalize('NFKC')).toContain(word);
  });
  await fc.assert(property, { seed: 5 });
});
