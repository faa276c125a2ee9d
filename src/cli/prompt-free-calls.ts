import type { Needs } from '../work/permission/needs.ts';
import {
  needsOfBisection,
  needsOfDone,
  needsOfNext,
  needsOfProve,
  needsOfReproduction,
  needsOfReview,
  needsOfStart,
  needsOfVerify,
  type Pending,
} from './forecast.ts';

/** What a call does to those after it on a line: nothing, a note, ticks, or another work or other checks. */
export type Effect = 'reads' | 'notes' | 'progress' | 'replans';

export interface Rule {
  effect: Effect;
  /** With any other option there is no decision, so a new one is safe until it is named here. */
  options: string;
  /** Where its work is named. */
  work?: 'argument' | 'option';
  /** Missing for bookkeeping. Undefined from it means that this call must be asked about. */
  needs?(call: Pending): Needs | undefined;
}

const NEXT_OPTIONS =
  'auto dry-run resume only-phase no-parallel parallel-limit worktrees commit-strategy no-commit branch skip-tests skip-lint skip input no-file quiet verbose publish post-to-jira update-jira test-change timeout';

/** Every call that can go without a prompt. docs/permissions.md lists the same, and a test compares. */
export const RULES: Record<string, Rule> = {
  list: { effect: 'reads', options: 'status no-openspec' },
  status: { effect: 'reads', options: 'tasks', work: 'argument' },
  validate: { effect: 'reads', options: 'before-plan', work: 'argument' },
  batch: { effect: 'reads', options: 'limit phase', work: 'argument' },
  amend: { effect: 'reads', options: 'add change remove', work: 'argument' },
  trace: { effect: 'reads', options: 'mermaid', work: 'argument' },
  detect: { effect: 'reads', options: '' },
  constitution: { effect: 'reads', options: 'verbose' },
  guide: { effect: 'reads', options: '' },
  'ticket find': { effect: 'reads', options: '' },
  'lesson list': { effect: 'reads', options: '' },
  'task brief': { effect: 'reads', options: '', work: 'option' },
  'answer list': { effect: 'reads', options: '', work: 'option' },
  'answer save': { effect: 'notes', options: '', work: 'option' },
  checkpoint: { effect: 'notes', options: '', work: 'option' },
  log: { effect: 'notes', options: '', work: 'option' },
  'planning end': { effect: 'notes', options: '' },
  'task block': { effect: 'progress', options: '', work: 'option' },
  'task reopen': { effect: 'progress', options: '', work: 'option' },
  'debug refute': { effect: 'notes', options: '', work: 'option' },
  new: { effect: 'replans', options: 'goal check' },
  'task add': { effect: 'replans', options: 'check files', work: 'option' },
  'task check': { effect: 'replans', options: 'files', work: 'option' },
  work: { effect: 'replans', options: 'clear', work: 'argument' },
  'item add': { effect: 'replans', options: '', work: 'option' },
  'item set': { effect: 'replans', options: '', work: 'option' },
  'task start': { effect: 'progress', options: 'timeout', work: 'option', needs: needsOfStart },
  'task done': {
    effect: 'progress',
    options: 'timeout test-change keeps-behaviour include no-next',
    work: 'option',
    needs: needsOfDone,
  },
  verify: {
    effect: 'progress',
    options: 'phase all skip timeout',
    work: 'argument',
    needs: needsOfVerify,
  },
  prove: { effect: 'notes', options: 'base check test-change strict timeout', needs: needsOfProve },
  review: { effect: 'notes', options: 'budget', work: 'argument', needs: needsOfReview },
  'debug start': { effect: 'replans', options: 'check timeout', needs: needsOfReproduction },
  'debug repeat': { effect: 'notes', options: 'check times timeout', needs: needsOfReproduction },
  'debug bisect': { effect: 'notes', options: 'check good timeout', needs: needsOfBisection },
  next: { effect: 'replans', options: NEXT_OPTIONS, work: 'argument', needs: needsOfNext },
};
