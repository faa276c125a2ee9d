import { Refusal } from '../../io/errors.ts';
import { runProgram } from '../../io/program.ts';
import type { Checkout } from '../commits/branch.ts';
import { askGit } from '../repository.ts';
import { type Address, addressIn } from './address.ts';

/** Where a branch is pushed, and where its pull request goes. In a fork they differ. */
export interface Route {
  remote: string;
  baseRemote: string;
  /** Undefined for a remote that is a folder. */
  head?: Address;
  into?: Address;
}

/** The order in which gh prefers remotes. */
const BASE_REMOTES = ['upstream', 'github', 'origin'];

export const remoteNames = (root: string): string[] =>
  askGit(root, 'remote')?.split('\n').filter(Boolean) ?? [];

export const setting = (root: string, key: string): string | undefined =>
  askGit(root, 'config', '--get', key) || undefined;

/** A git command that uses the network. It asks for no password, and is undefined when it fails. */
export function askRemote({ root, env }: Checkout, args: string[]): string | undefined {
  const timeoutMs = args[0] === 'fetch' ? 300_000 : 20_000;
  const quiet = { ...env, GIT_TERMINAL_PROMPT: '0' };
  const { ok, stdout } = runProgram('git', args, { cwd: root, env: quiet, timeoutMs });
  return ok ? stdout : undefined;
}

export const trackingRef = (remote: string, branch: string): string =>
  `refs/remotes/${remote}/${branch}`;

/** Names both sides, so that it works in a single-branch clone too. Says whether it did. */
export function fetchBranch(checkout: Checkout, remote: string, branch: string): boolean {
  const refspec = `+refs/heads/${branch}:${trackingRef(remote, branch)}`;
  return askRemote(checkout, ['fetch', '-q', '--no-tags', '--', remote, refspec]) !== undefined;
}

/** A host may be a nickname from `~/.ssh/config`. `ssh -G` reads that without connecting. */
function withRealHost({ root, env }: Checkout, address: Address): Address {
  if (!address.isSsh || address.host.startsWith('-')) return address;
  const { stdout } = runProgram('ssh', ['-G', address.host], { cwd: root, env, timeoutMs: 5000 });
  const host = /^hostname (.+)$/m.exec(stdout)?.[1];
  const isAnother = host && /[a-z]/i.test(host);
  return (isAnother && addressIn(`ssh://${host}/${address.path}`)) || address;
}

function addressOf(checkout: Checkout, remote: string, use: 'push' | 'fetch'): Address | undefined {
  const { root } = checkout;
  const urls = [
    use === 'push' && askGit(root, 'remote', 'get-url', '--push', '--', remote),
    askGit(root, 'remote', 'get-url', '--', remote),
    // As written, where `insteadOf` leads to a mirror on this machine.
    setting(root, `remote.${remote}.url`),
  ];
  const address = urls.map((url) => addressIn(url || '')).find(Boolean);
  return address && withRealHost(checkout, address);
}

/** The remote of the branch that this one was started from, as by `switch -c y upstream/main`. */
function startedFrom({ root, branch }: Checkout): string | undefined {
  const tracksOwnCopy = setting(root, `branch.${branch}.merge`) === `refs/heads/${branch}`;
  return tracksOwnCopy ? undefined : setting(root, `branch.${branch}.remote`);
}

function pushRemoteOf(checkout: Checkout, remotes: string[]): string {
  const { root, branch } = checkout;
  const source = startedFrom(checkout);
  const configured = [
    setting(root, `branch.${branch}.pushRemote`),
    setting(root, 'remote.pushDefault'),
    source ? undefined : setting(root, `branch.${branch}.remote`),
  ].find((name) => name && remotes.includes(name));
  if (configured) return configured;

  // gh calls the parent `upstream`, and a fork that is not `origin` it calls `fork`.
  const own = remotes.filter((name) => name !== 'upstream');
  const usual = own.filter((name) => name === 'origin' || name === 'fork');
  const [only, another] = usual.length > 0 ? usual : own;
  if (only && !another) return only;
  throw new Refusal(
    `It is unclear which remote is the user's own (${remotes.join(', ')}), so nothing was pushed. Ask, then pass --remote <name>.`,
  );
}

/** As gh chooses: its recorded default, then by name. Where the branch started comes in between. */
function baseRemoteOf(checkout: Checkout, remotes: string[], remote: string): string {
  const { root } = checkout;
  const resolved = remotes.find((name) => setting(root, `remote.${name}.gh-resolved`));
  if (resolved) return resolved;

  const source = startedFrom(checkout);
  const host = addressOf(checkout, remote, 'fetch')?.host;
  const candidates = [source === remote ? undefined : source, ...BASE_REMOTES];
  const isOnSameHost = (name: string) => !host || addressOf(checkout, name, 'fetch')?.host === host;
  return candidates.find((name) => name && remotes.includes(name) && isOnSameHost(name)) ?? remote;
}

/** `GH_REPO`, or `gh repo set-default`, can name a repository that no remote points to. */
function baseAddress(checkout: Checkout, baseRemote: string): Address | undefined {
  const address = addressOf(checkout, baseRemote, 'fetch');
  const { GH_REPO, GH_HOST } = checkout.env;
  const named = GH_REPO || setting(checkout.root, `remote.${baseRemote}.gh-resolved`);
  if (!named?.includes('/')) return address;

  const hasHost = named.split('/').length > 2;
  const origin = address?.origin ?? `https://${GH_HOST || 'github.com'}`;
  return addressIn(named) ?? addressIn(hasHost ? `https://${named}` : `${origin}/${named}`);
}

export function routeOf(checkout: Checkout, wantedRemote?: string): Route {
  const remotes = remoteNames(checkout.root);
  if (remotes.length === 0)
    throw new Refusal('This repository has no remote. Add one: `git remote add origin <url>`.');
  if (wantedRemote && !remotes.includes(wantedRemote))
    throw new Refusal(`There is no remote ${wantedRemote}. There is: ${remotes.join(', ')}.`);

  const remote = wantedRemote ?? pushRemoteOf(checkout, remotes);
  const baseRemote = baseRemoteOf(checkout, remotes, remote);
  const into = baseAddress(checkout, baseRemote);
  return { remote, baseRemote, head: addressOf(checkout, remote, 'push') ?? into, into };
}
