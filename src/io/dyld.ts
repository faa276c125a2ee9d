import type { Env } from './env.ts';
import { shellQuote } from './text.ts';

/**
 * macOS drops every `DYLD_*` variable as it starts a system program, such as /bin/sh or /bin/bash.
 * So those that find libraries travel under this prefix, and are exported again inside a check's shell.
 */
const CARRIED = 'WORKFLOW_';
const NAMES = ['LIBRARY', 'FALLBACK_LIBRARY', 'FRAMEWORK', 'FALLBACK_FRAMEWORK']
  .map((kind) => `DYLD_${kind}_PATH`)
  .concat('DYLD_INSERT_LIBRARIES');

/** For the user's own shell, which still has them. Nothing on other systems. */
export const dyldCarrier = (platform = process.platform): string =>
  platform === 'darwin'
    ? `export ${NAMES.map((name) => `${CARRIED}${name}="\${${name}-}"`).join(' ')}\n`
    : '';

/** The command, after a line that exports what was carried. */
export function withDyldRestored(command: string, env: Env): string {
  const settings = NAMES.flatMap((name) => {
    const value = env[CARRIED + name];
    return value ? `${name}=${shellQuote(value)}` : [];
  });
  return settings.length > 0 ? `export ${settings.join(' ')}; ${command}` : command;
}
