import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readFrontMatter } from '../../../client/front-matter.ts';
import type { Env } from '../../../io/env.ts';
import { readText, writeAtomic } from '../../../io/files.ts';
import { clip, oneLine } from '../../../io/text.ts';
import { findClient, withCleanHome } from '../claude-cli.ts';
import { switchOf } from '../lint/document.ts';
import { recordRequests } from './scripted-model.ts';

const PLUGIN = 'check';
const LAST_LINE = 'workflow-runtime-check-end-of-body';
const TIMEOUT_MS = 120_000;

export interface RuntimeResult {
  status: 'pass' | 'fail' | 'skipped';
  message: string;
}

/** The same bytes but for a marker at the end, and inline shell that no longer runs. */
function harmlessCopy(file: string): Buffer {
  const defused = readFileSync(file, 'latin1').replace(/!(?=`)|(?<=```)!/g, '?');
  return Buffer.from(`${defused}\n${LAST_LINE}\n`, 'latin1');
}

function converse(client: string, args: string[], cwd: string, env: Env): Promise<string> {
  return new Promise((done) => {
    const child = execFile(
      client,
      args,
      { cwd, env, timeout: TIMEOUT_MS },
      (error, stdout, stderr) =>
        done(clip(oneLine(`${stdout} ${stderr}`) || (error?.message ?? ''), 300)),
    );
    child.stdin?.end();
  });
}

/**
 * Has the user's client load a copy of the skill, with no account, and reads what it sends to a
 * stand-in model.
 */
export async function checkRuntime(userEnv: Env, folder: string): Promise<RuntimeResult> {
  const client = findClient(userEnv);
  if (!client)
    return {
      status: 'skipped',
      message: 'No claude is on PATH, so it was not checked that the skill loads.',
    };
  const file = join(folder, 'SKILL.md');
  const name = `${PLUGIN}:${basename(folder)}`;
  const forModel = !switchOf(readFrontMatter(readText(file) ?? ''), 'disable-model-invocation');

  return withCleanHome(userEnv, async (home, env): Promise<RuntimeResult> => {
    const plugin = join(home, PLUGIN);
    writeAtomic(join(plugin, '.claude-plugin', 'plugin.json'), JSON.stringify({ name: PLUGIN }));
    writeAtomic(join(plugin, 'skills', basename(folder), 'SKILL.md'), harmlessCopy(file));
    const args = [
      ...[
        '-p',
        forModel ? 'Load the skill.' : `/${name}`,
        '--plugin-dir',
        plugin,
        '--permission-mode',
        'default',
      ],
      ...['--settings', JSON.stringify({ disableAllHooks: true }), '--allowedTools', 'Skill'],
    ];
    let output = '';
    const requests = await recordRequests(forModel ? name : undefined, async (url) => {
      output = await converse(client, args, home, {
        ...env,
        ANTHROPIC_BASE_URL: url,
        ANTHROPIC_API_KEY: 'none',
      });
    });

    const fail = (message: string): RuntimeResult => ({ status: 'fail', message });
    if (!requests[0]) return fail(`Claude Code did not run the skill: ${output}`);
    if (forModel && !requests[0].includes(`- ${name}`)) {
      return fail(
        'Claude Code does not list the skill to the model: it found no description in the front matter.',
      );
    }
    if (!requests.some((request) => request.includes(LAST_LINE)))
      return fail("The skill's body did not reach the model.");
    const how = forModel
      ? 'lists the skill to the model, and loads its body on request'
      : 'loads it as a slash command';
    return { status: 'pass', message: `Claude Code ${how}.` };
  });
}
