import { UNKNOWN } from '../shell/state.ts';
import { shortName } from './call.ts';
import type { Repo } from './repo.ts';

export interface Refspec {
  source: string;
  /** Undefined without a colon. */
  target?: string;
}

/** The refspecs among a command's words. `tag v1` and `^excluded` name no branch to write. */
export function refspecsIn(words: string[]): Refspec[] {
  const specs = words.filter(
    (word, index) => word !== 'tag' && words[index - 1] !== 'tag' && !word.startsWith('^'),
  );
  return specs.map((spec) => {
    const plain = spec.replace(/^\+/, '');
    const colon = plain.lastIndexOf(':');
    return colon < 0
      ? { source: plain }
      : { source: plain.slice(0, colon), target: plain.slice(colon + 1) };
  });
}

/** The branch that a target names; undefined for a tag, a note or any other ref. */
export const branchNamed = (target: string): string | undefined =>
  /^(refs\/(?!heads\/|\0)|tags\/|remotes\/)/.test(target)
    ? undefined
    : shortName(target.replace(/^refs\/\0/, UNKNOWN));

/** Where a refspec with a `*` sends a ref; undefined when it does not match. */
export function throughGlob({ source, target = source }: Refspec, ref: string): string | undefined {
  const [before = '', after = ''] = source.split('*');
  if (!ref.startsWith(before) || !ref.endsWith(after)) return undefined;
  return target.replace('*', () => ref.slice(before.length, ref.length - after.length));
}

/** A refspec with a `*`, written out for each local ref that it matches. */
export function expandGlob(repo: Repo, spec: Refspec): Refspec[] {
  const folder = spec.source.slice(0, spec.source.lastIndexOf('/', spec.source.indexOf('*')) + 1);
  const prefix = folder.length > 'refs/'.length ? folder : 'refs/heads/';
  return repo.refsUnder(prefix).flatMap((name) => {
    const target = throughGlob(spec, prefix + name);
    return target ? { source: prefix + name, target } : [];
  });
}
