import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Playground, pluginRoot } from '../../scripts/playground.ts';

export const PACKAGES = join(pluginRoot, 'tests/node_modules');

export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

export const row = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

export function timed(action: () => void): number {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/**
 * Milliseconds for both hooks of one Write.
 * The answer must be one error in `faultyFile`, or else silence.
 */
export function timeWrite(
  ground: Playground,
  file: string,
  content: string,
  faultyFile?: string,
): number {
  const file_path = join(ground.project, file);
  const originalFile = readFileSync(file_path, 'utf8');
  const call = { tool_name: 'Write', tool_input: { file_path, content } as object };
  return timed(() => {
    ground.send({ hook_event_name: 'PreToolUse', ...call });
    writeFileSync(file_path, content);
    const event = { hook_event_name: 'PostToolUse', ...call, tool_response: { originalFile } };
    const answer = JSON.stringify(ground.send(event));
    const isRight = faultyFile
      ? answer.includes(`1 type error:\\n${faultyFile}:`)
      : answer === '{}';
    if (!isRight) throw new Error(`Wrong answer to an edit of ${file}: ${answer}`);
  });
}
