import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bash, converse } from '../support/client.ts';
import {
  copySource,
  installed,
  installFrom,
  manage,
  release,
  withNpm,
} from '../support/install.ts';
import { releasedWork } from '../support/released.ts';
import { pluginRoot } from '../support/sandbox.ts';

/** Version 0.1.0, which also wrote the stored work. */
const RELEASED = '5ce5c1831e4ab6d7caf904e982d2f8fa7b6153e3';

const readJson = (path) => JSON.parse(readFileSync(join(pluginRoot, path), 'utf8'));
const { version } = readJson('package.json');

/** A shallow clone lacks that commit. Today's source under the old number then stands in for it. */
function writeOldVersion(folder) {
  mkdirSync(folder);
  const archive = spawnSync('git', ['archive', RELEASED], { cwd: pluginRoot, maxBuffer: 2 ** 28 });
  if (archive.status === 0)
    return execFileSync('tar', ['-x'], { cwd: folder, input: archive.stdout });
  copySource(folder);
  for (const path of ['package.json', '.claude-plugin/plugin.json'])
    writeFileSync(join(folder, path), JSON.stringify({ ...readJson(path), version: '0.1.0' }));
}

test('the package, its lock and the manifest have one version', () => {
  const others = ['package-lock.json', '.claude-plugin/plugin.json'].map(readJson);
  expect(others.map((file) => file.version)).toEqual([version, version]);
});

test('an installed 0.1.0 updates, and its stored work goes on', { timeout: 600_000 }, async () => {
  const box = withNpm(releasedWork());
  const source = box.path('../the source');
  const talk = (...commands) =>
    converse(box, 'go on', { plugin: false, steps: commands.map(bash) });
  writeOldVersion(source);
  await installFrom(box, release(box, source));
  // The second conversation leaves compiled hooks of the old version in the data folder.
  for (const _ of [1, 2]) expect((await talk('workflow --version')).results).toEqual(['0.1.0']);

  box.git('-C', source, 'rm', '-rq', '.');
  release(box, copySource(source));
  await manage(box, 'update', 'workflow@workflow');

  expect(installed(box).version).toBe(version);
  box.write({ 'b.txt': 'two' });
  const { seen, results } = await talk('workflow task done P1.2', 'workflow board');
  expect(seen[0]).toMatch(/Active work: stored[\s\S]*a timer leaked/);
  expect(results[1]).toMatch(/proven +P1\.1[\s\S]*proven +P1\.2[\s\S]*blocked +P1\.3/);
});
