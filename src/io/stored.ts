import { messageOf, Refusal } from './errors.ts';
import { readText } from './files.ts';
import { isObject, parseOrUndefined } from './json.ts';
import { faultIn, type Shape, type Shaped } from './shape.ts';

/** The shape of a file that only the plugin writes. `version` lists those that this release reads. */
export type StoredShape = { readonly version: readonly ['===', ...number[]] } & Shape;

export const VERSION_1 = ['===', 1] as const;

/** A missing file has neither a value nor a problem. */
export interface Stored<Value> {
  value?: Value;
  /** A sentence that names the file, and says that it is damaged or from a later release. */
  problem?: string;
  /** Written by a later release, so not ours to replace. */
  isNewer?: boolean;
}

export interface Telling {
  /** The file, as the person should see it. */
  shownAs?: string;
  /** What to do about damage. */
  remedy?: string;
}

const damaged = (cause: string, { shownAs = 'A stored file', remedy }: Telling) => ({
  problem: `${shownAs} is damaged (${cause}).${remedy ? ` ${remedy}` : ''}`,
});

/** Every stored file's version and shape are checked here. docs/formats.md says what each caller does next. */
export function checkStored<const Definition extends StoredShape>(
  value: unknown,
  shape: Definition,
  telling: Telling,
): Stored<NoInfer<Shaped<Definition>>> {
  if (!isObject(value)) return damaged('it is not a JSON object', telling);
  if (Number(value.version) > Number(shape.version.at(-1))) {
    const problem = `${telling.shownAs} was written by a later release. Update the plugin.`;
    return { problem, isNewer: true };
  }
  // A lesson that someone wrote by hand may have none. An empty object is only damage.
  if (Object.keys(value).length > 0) value.version ??= 1;
  const fault = faultIn(shape, value);
  if (fault) return damaged(`"${fault.join('.')}" is missing or wrong`, telling);
  return { value: value as never };
}

export function parseStored<const Definition extends StoredShape>(
  text: string | undefined,
  shape: Definition,
  telling: Telling = {},
): Stored<NoInfer<Shaped<Definition>>> {
  if (text === undefined) return {};
  const value = parseOrUndefined(text);
  if (value === undefined && /^<{7} /m.test(text))
    return damaged('it has conflict markers', telling);
  return checkStored(value, shape, telling);
}

export function readStored<const Definition extends StoredShape>(
  file: string,
  shape: Definition,
  { shownAs = file, remedy }: Telling = {},
): Stored<NoInfer<Shaped<Definition>>> {
  try {
    return parseStored(readText(file), shape, { shownAs, remedy });
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

/** For a file without which it would be wrong to go on. */
export function valueOrRefusal<Value>({ value, problem }: Stored<Value>): Value | undefined {
  if (problem) throw new Refusal(problem);
  return value;
}

/** For a file that is made again when it is damaged. That of a later release is left alone. */
export function unlessNewer<Value>(stored: Stored<Value>): Stored<Value> {
  if (stored.isNewer) throw new Refusal(stored.problem);
  return stored;
}
