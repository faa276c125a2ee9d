import { type State, UNKNOWN } from './state.ts';

const MAX_ALTERNATIVES = 12;

const common = (a: string, b: string): string => (a === b ? a : UNKNOWN);

const commonList = (a: readonly string[], b: readonly string[]) =>
  a === b
    ? a
    : (a.length > b.length ? a : b).map((item, index) => (a[index] === b[index] ? item : UNKNOWN));

function commonTable(a: ReadonlyMap<string, string>, b: ReadonlyMap<string, string>) {
  if (a === b) return a;
  return new Map(
    [...a, ...b].map(([key, value]) => [key, a.get(key) === b.get(key) ? value : UNKNOWN]),
  );
}

/** One state that covers both: whatever differs becomes unknown. */
export const blend = (a: State, b: State): State => ({
  ...a,
  cwd: common(a.cwd, b.cwd),
  savedFolders: commonList(a.savedFolders, b.savedFolders),
  variables: commonTable(a.variables, b.variables),
  exported: a.exported === b.exported ? a.exported : new Set([...a.exported, ...b.exported]),
  args: commonList(a.args, b.args),
  functions: a.functions === b.functions ? a.functions : new Map([...a.functions, ...b.functions]),
  aliases: commonTable(a.aliases, b.aliases),
  stopsOnError: a.stopsOnError && b.stopsOnError,
  input: common(a.input, b.input),
  output: a.output === b.output ? a.output : UNKNOWN,
  facts: commonTable(a.facts, b.facts),
  touchedFiles: a.touchedFiles || b.touchedFiles,
  ranUnfollowed: a.ranUnfollowed || b.ranUnfollowed,
  status: a.status === b.status ? a.status : 'unknown',
});

const DISTINGUISHING = [
  'flow',
  'cwd',
  'facts',
  'variables',
  'savedFolders',
  'args',
  'functions',
  'aliases',
] as const;

function blendAlike(states: State[], areAlike: (a: State, b: State) => boolean): State[] {
  const kept: State[] = [];
  for (const state of states) {
    const twin = kept.find((other) => areAlike(state, other));
    if (twin) kept[kept.indexOf(twin)] = blend(twin, state);
    else kept.push(state);
  }
  return kept;
}

/** Joins paths that came to the same. Past a dozen, precision is given up so that the work stays linear. */
export function merge(states: State[]): State[] {
  if (states.length < 2) return states;
  const distinct = blendAlike(states, (a, b) => DISTINGUISHING.every((key) => a[key] === b[key]));
  if (distinct.length <= MAX_ALTERNATIVES) return distinct;
  return blendAlike(distinct, (a, b) => a.flow === b.flow && a.status === b.status);
}
