import { join } from 'node:path';
import { findRepository } from '../git/repository.ts';
import { isFile, isInside, realPath } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { allWork } from '../work/catalog/layouts.ts';
import { rootsAround } from '../work/catalog/roots.ts';
import { activeOrNothing, selectWork } from '../work/catalog/select.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { atHome } from '../work/driver/task-worktree-owner.ts';
import { needsOpenSpec } from '../work/openspec/ask.ts';
import { unapproved } from '../work/permission/approvals.ts';
import { isPlain, keepsToItself } from '../work/permission/own-files.ts';
import { parseArguments } from './arguments.ts';
import { commandFor, flagsIn } from './dispatch.ts';
import { type Effect, type Pending, RULES, type Rule } from './reach.ts';
import { readableCommands } from './readable.ts';

type Surroundings = Pick<Pending, 'host' | 'config' | 'memory'>;

/** Reads a call as the CLI will. Undefined for one that it would refuse, or only explain. */
export function readCall(words: string[]) {
  const command = commandFor(words, readableCommands);
  const wantsHelp = flagsIn(words).some((word) => word === '--help' || word === '-h');
  if (!command || wantsHelp) return undefined;
  try {
    return {
      name: command.name,
      ...parseArguments(command, words.slice(command.name.split(' ').length)),
    };
  } catch {
    return undefined;
  }
}

/** The CLI goes by the folder that it runs in, which may be another repository than the conversation's. */
function isInProject(host: Host): boolean {
  const root = workRoot(host);
  const nearest = findRepository(host.cwd)?.root;
  const isOwnRepository = nearest === undefined || isInside(nearest, root);
  // OpenSpec may be the project's own copy.
  return isInside(realPath(root), realPath(host.cwd)) && isOwnRepository && !needsOpenSpec(root);
}

function staysInside(rule: Rule, { args, options, host }: Pending): boolean {
  const root = workRoot(host);
  const shared = ['plans', '.constitution', '.workflow', 'openspec'].map((name) =>
    join(root, name),
  );
  const works = [...rootsAround(root).flatMap(allWork), activeOrNothing(root) ?? []].flat();
  if (!shared.every((path) => isPlain(root, path)) || !works.every(keepsToItself)) return false;

  const named = rule.work === 'argument' ? args[0] : options.work;
  const isPath = typeof named === 'string' && /[./\\]/.test(named);
  if (!rule.work || !isPath) return true;
  const work = selectWork(host, named);
  return isFile(work.tasksFile) && /\.md$/i.test(work.tasksFile) && keepsToItself(work);
}

function hasKnownOptions(rule: Rule, { options }: Pending): boolean {
  const known = [...rule.options.split(' '), 'json', ...(rule.work === 'option' ? ['work'] : [])];
  return Object.keys(options).every((name) => known.includes(name));
}

/** Exactly `task --help` or `task add --help`, for a call that could go without a prompt. */
function onlyAsksForHelp(words: string[]): boolean {
  const named = `${words.slice(0, -1).join(' ')} `;
  return (
    words.at(-1) === '--help' && Object.keys(RULES).some((name) => `${name} `.startsWith(named))
  );
}

function effectsIfHarmless(calls: string[][], surroundings: Surroundings) {
  const { host, memory } = surroundings;
  const effects: Effect[] = [];
  for (const words of calls) {
    if (onlyAsksForHelp(words)) {
      effects.push('reads');
      continue;
    }
    const read = readCall(words);
    const rule = read && Object.hasOwn(RULES, read.name) ? RULES[read.name] : undefined;
    if (!read || !rule) return undefined;
    const call = { ...surroundings, ...read, followsProgress: effects.includes('progress') };
    if (!hasKnownOptions(rule, call) || !staysInside(rule, call)) return undefined;

    if (rule.reach) {
      // What it would run cannot be known until the earlier call has run.
      const reach = effects.includes('replans') ? undefined : rule.reach(call);
      if (!reach || unapproved(memory, workRoot(atHome(host)), reach)) return undefined;
    }
    effects.push(rule.effect);
  }
  return effects;
}

/**
 * What each call of a line does, if all of it is our own bookkeeping or runs only what the person
 * approved. Undefined otherwise, and on any doubt.
 */
export function vouchFor(calls: string[][], surroundings: Surroundings) {
  try {
    return isInProject(surroundings.host) ? effectsIfHarmless(calls, surroundings) : undefined;
  } catch {
    return undefined;
  }
}
