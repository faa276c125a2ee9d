import { describe, expect, test } from 'vitest';
import { pluginRoot } from '../../support/sandbox.ts';
import { markdown, SKILL, skill, workshop } from './helpers.ts';

describe('the command', () => {
  test('prints the agreed JSON, finds a skill by name, and fails only on more than advice', async () => {
    const box = workshop({ [SKILL]: skill('disallowed-tools: read'), 'deploy/chart.yaml': '' });
    const failed = await box.cli(['skill', 'lint', 'deploy', '--json']);
    expect(failed.code).toBe(1);
    expect(failed.json).toMatchObject({
      status: 'fail',
      issues: [
        {
          tier: 'simple',
          category: 'tools',
          description: expect.stringContaining('Read'),
          file: SKILL,
          line: 4,
          auto_fixable: true,
        },
      ],
    });
    box.write({ [SKILL]: markdown('name: deploy\ndescription: Use when: deploying') });
    expect(await box.cli(['skill', 'lint', SKILL])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('advice'),
    });
  });

  test('never executes front matter', async () => {
    const box = workshop({
      [SKILL]: "---js\n{ name: require('fs').writeFileSync('ran', '') }\n---\nBody\n",
    });
    expect((await box.cli(['skill', 'lint', SKILL])).stdout).toContain('Only YAML is read');
    expect(box.exists('ran')).toBe(false);
  });

  test('does not pass a path with nothing in it', async () => {
    const box = workshop({ 'empty/notes.txt': '' });
    expect((await box.cli(['skill', 'lint', 'empty', '--json'])).json.status).toBe('fail');
    expect(await box.cli(['skill', 'lint', 'gone'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('neither'),
    });
  });

  test("this plugin's own files pass", async () => {
    const report = await workshop().lint(pluginRoot);
    expect(report.issues.filter(({ advice }) => !advice)).toEqual([]);
    expect(report.checked).toBeGreaterThan(14);
    expect(report.notes[0]).toContain('No claude is on PATH');
  });
});
