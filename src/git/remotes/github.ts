import { messageOf, Refusal } from '../../io/errors.ts';
import { runProgram } from '../../io/program.ts';
import { clip } from '../../io/text.ts';
import type { Ticket } from '../commits/tickets.ts';
import type { Place } from '../run.ts';
import type { Address } from './address.ts';

const MAX_BODY = 6000;

/** A failure is a Refusal in gh's own words. */
export function gh({ cwd, env }: Place, args: string[], input?: string): string {
  const plain = { ...env, NO_COLOR: '1', CLICOLOR_FORCE: '0', GH_FORCE_TTY: '' };
  const result = runProgram('gh', args, { cwd, env: plain, input, timeoutMs: 60_000 });
  if (result.missing)
    throw new Refusal('The GitHub CLI, gh, is not installed (https://cli.github.com).');
  if (!result.ok)
    throw new Refusal(`gh ${args.slice(0, 2).join(' ')} failed: ${result.stderr.trim()}`);
  return result.stdout.trim();
}

export function tryGh(place: Place, args: string[]): string | undefined {
  try {
    return gh(place, args);
  } catch {
    return undefined;
  }
}

/** A job's log. Since 2.97, gh wants a flag before it prints colours, which older ones refuse. */
export function jobLog(place: Place, { host, path }: Address, job: string): string {
  const request = ['api', `repos/${path}/actions/jobs/${job}/logs`, `--hostname=${host}`];
  try {
    return gh(place, [...request, '--allow-escape-sequences']);
  } catch (error) {
    if (!messageOf(error).includes('unknown flag')) throw error;
    return gh(place, request);
  }
}

/** By its name, or because gh is set up for it, as for an Enterprise server. */
export function isGitHub(place: Place, { host }: Address): boolean {
  if (/(^|\.)github\.|\.ghe\.com$/.test(host) || host === place.env.GH_HOST) return true;
  return Boolean(tryGh(place, ['config', 'get', 'user', `--host=${host}`]));
}

/** As gh's `--repo` takes it. */
export const repositoryName = ({ host, path }: Address): string => `${host}/${path}`;

export function defaultBranchOn(place: Place, repository: Address): string | undefined {
  const field = ['--json=defaultBranchRef', '--jq=.defaultBranchRef.name'];
  return tryGh(place, ['repo', 'view', repositoryName(repository), ...field]) || undefined;
}

/** The variables travel as JSON on stdin, so text stays text. */
export function graphql<Data>(place: Place, { host }: Address, query: string, variables: object) {
  const request = JSON.stringify({ query, variables });
  const response = gh(place, ['api', 'graphql', `--hostname=${host}`, '--input=-'], request);
  return JSON.parse(response).data as Data;
}

export function fetchTicket(
  place: Place,
  { kind, url, number, repository, ref }: Ticket,
): Record<'title' | 'state' | 'url' | 'body', string> {
  if (kind === 'jira')
    throw new Refusal(
      `${ref} is a Jira key. Read it with a Jira MCP server; there is no other way to it.`,
    );
  const target = url ? [url] : [String(number), ...(repository ? [`--repo=${repository}`] : [])];
  const ticket = JSON.parse(gh(place, [kind, 'view', ...target, '--json=title,state,url,body']));
  return { ...ticket, body: clip(ticket.body ?? '', MAX_BODY) };
}
