import { join } from 'node:path';
import { findRepository } from '../git/repository.ts';
import { Refusal, UsageError } from '../io/errors.ts';
import { isFile, isInside, realPath } from '../io/files.ts';
import type { Host } from '../io/host.ts';
import { allWork } from '../work/catalog/layouts.ts';
import { rootsAround } from '../work/catalog/roots.ts';
import { activeOrNothing, selectWork } from '../work/catalog/select.ts';
import { workRoot } from '../work/catalog/worktree.ts';
import { atHome } from '../work/driver/task-worktree-owner.ts';
import { needsOpenSpec } from '../work/openspec/ask.ts';
import { unapproved } from '../work/permission/approvals.ts';
import { wasRefused } from '../work/permission/limit.ts';
import { isKnownWork, isPlain, keepsToItself } from '../work/permission/own-files.ts';
import { parseArguments } from './arguments.ts';
import { commandFor, flagsIn } from './dispatch.ts';
import type { Pending } from './forecast.ts';
import { type Effect, RULES, type Rule } from './prompt-free-calls.ts';
import { readableCommands } from './readable.ts';

type Surroundings = Pick<Pending, 'host' | 'config' | 'memory'>;

/** What the CLI would refuse gets no decision. Any other error is our own fault, and is reported. */
function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal || error instanceof UsageError) return undefined;
    throw error;
  }
}

/** Reads a call as the CLI will. Undefined for one that it would refuse, or only explain. */
export function readCall(words: string[]) {
  const command = commandFor(words, readableCommands);
  const wantsHelp = flagsIn(words).some((word) => word === '--help' || word === '-h');
  if (!command || wantsHelp) return undefined;
  return unlessRefused(() => ({
    name: command.name,
    ...parseArguments(command, words.slice(command.name.split(' ').length)),
  }));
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

  const named = rule.work === 'argument' ? (args[0] ?? options.input) : options.work;
  if (!rule.work || typeof named !== 'string' || !/[./\\]/.test(named)) return true;
  const work = selectWork(host, named);
  const onlyReads = rule.effect === 'reads' || options['dry-run'];
  if (!onlyReads && !isKnownWork(host, work)) return false;
  return isFile(work.tasksFile) && /\.md$/i.test(work.tasksFile) && keepsToItself(work);
}

function hasKnownOptions(rule: Rule, { options }: Pending): boolean {
  const known = [...rule.options.split(' '), 'json', ...(rule.work === 'option' ? ['work'] : [])];
  return Object.keys(options).every((name) => known.includes(name));
}

/** Exactly `task --help` or `task add --help`, for a call that could go without a prompt. */
function onlyAsksForHelp(words: string[]): boolean {
  const named = words.slice(0, -1);
  // Word by word: the shell would send the one word 'task add' to another program of our name.
  const opens = (name: string) => named.every((word, at) => word === name.split(' ')[at]);
  return words.at(-1) === '--help' && named.length > 0 && Object.keys(RULES).some(opens);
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
    if (!read || !rule || wasRefused(memory, words)) return undefined;
    const call = { ...surroundings, ...read, followsProgress: effects.includes('progress') };
    if (!hasKnownOptions(rule, call) || !staysInside(rule, call)) return undefined;

    if (rule.needs) {
      // What it would run cannot be known until the earlier call has run.
      const needs = effects.includes('replans') ? undefined : rule.needs(call);
      if (!needs || unapproved(memory, workRoot(atHome(host)), needs)) return undefined;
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
  return unlessRefused(() =>
    isInProject(surroundings.host) ? effectsIfHarmless(calls, surroundings) : undefined,
  );
}
