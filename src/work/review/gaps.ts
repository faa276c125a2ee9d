import { join } from 'node:path';
import type { Difference } from '../../git/snapshots/trees.ts';
import { relativePath } from '../../io/files.ts';
import { findSurvivors, type MutationRequest, type Survivor } from '../../proof/mutation.ts';
import { readCodeChange } from '../../proof/syntax/code-change.ts';
import { hasParser } from '../../proof/syntax/parse.ts';
import type { ChangedFunction } from '../../proof/syntax/shapes.ts';
import { type Ablation, ablate } from './ablation.ts';

/** What the checks would not notice. */
export interface Gaps {
  /** The places of the survivors, and the counts, for functions and hunks together. */
  hunks: Ablation;
  survivors: (Omit<Survivor, 'function'> & { function?: ChangedFunction })[];
}

/** Faults are put into the functions of files that have a parser. Other files lose a hunk at a time. */
export async function gapsIn(
  request: Omit<MutationRequest, 'code' | 'secondsLeft'>,
  files: Difference[],
  seconds: number,
): Promise<Gaps> {
  const { root, copy, change, checks } = request;
  const deadline = Date.now() + seconds * 1000;
  const secondsLeft = () => (deadline - Date.now()) / 1000;
  const parsed = files.filter(({ path }) => hasParser(path));
  const paths = parsed.map(({ path }) => relativePath(root, join(copy.store.root, path)));
  const code = await readCodeChange(paths.map(change.textsOf));
  const mutated = await findSurvivors({ ...request, code, secondsLeft });

  const usable = checks.filter((check) => !mutated.unusable.includes(check));
  const unparsed = files.filter((file) => !parsed.includes(file));
  const ablated = await ablate(copy, unparsed, usable, secondsLeft);
  const ofHunks = ablated.unchecked.map((place) => ({
    message: `no test fails when the change at ${place} is taken out`,
    file: place.replace(/:[\d-]+$/, ''),
    line: Number(/:(\d+)[\d-]*$/.exec(place)?.[1] ?? 1),
  }));
  const placeOf = (path: string, line: number) =>
    `${relativePath(copy.store.root, join(root, path))}:${line}`;
  const places = mutated.survivors.map(({ file, line }) => placeOf(file, line));
  const untried = mutated.notReached.map(({ path, line }) => placeOf(path, line));
  return {
    survivors: [...mutated.survivors, ...ofHunks],
    hunks: {
      unchecked: [...new Set(places), ...ablated.unchecked],
      checked: mutated.noticed + ablated.checked,
      notReached: [...untried, ...ablated.notReached],
      unusable: [...mutated.unusable, ...ablated.unusable],
    },
  };
}
