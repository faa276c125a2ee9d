import { type } from 'arktype';
import { isComment, isObject, type JsonObject } from '../io/json.ts';
import { clip, didYouMean, nearest } from '../io/text.ts';
import {
  hookOptions,
  languageServerOptions,
  REQUIRED_OF_SERVER,
  skillOptions,
  workOptions,
} from './schema.ts';

/** Says what is wrong at a key path. The value is then left out, so that a lower layer's applies. */
export type Report = (path: string[], message: string) => void;

const shown = (value: unknown): string => clip(JSON.stringify(value) ?? 'nothing', 60);

/** Keeps the entries of an object for which `keep` returns something. */
function mapEntries(
  value: unknown,
  path: string[],
  report: Report,
  keep: (key: string, value: unknown) => unknown,
) {
  if (!isObject(value)) return void report(path, `must be an object (was ${shown(value)}).`);
  const kept: JsonObject = {};
  for (const [key, child] of Object.entries(value)) {
    const result = isComment(key) ? undefined : keep(key, child);
    if (result !== undefined) kept[key] = result;
  }
  return kept;
}

function unknownKey(path: string[], known: string[], report: Report): undefined {
  report(
    path,
    `is not a known key.${didYouMean(path.at(-1) ?? '', known) || ` Expected one of ${known.join(', ')}.`}`,
  );
}

/** Keeps what fits `definition`: a plain object of definitions, or one arktype definition. */
function keepValid(value: unknown, definition: unknown, path: string[], report: Report): unknown {
  if (isObject(definition)) {
    return mapEntries(value, path, report, (key, child) =>
      Object.hasOwn(definition, key)
        ? keepValid(child, definition[key], [...path, key], report)
        : unknownKey([...path, key], Object.keys(definition), report),
    );
  }
  const result = type.raw(definition)(value);
  if (!(result instanceof type.errors)) return value;
  const [first] = result;
  const expected =
    Array.isArray(value) && first?.path.length ? 'a list of strings' : first?.expected;
  return void report(path, `must be ${expected} (was ${shown(value)}).`);
}

/** A server is kept whole or not at all: half of its settings could start it on the wrong files. */
function validServer(value: unknown, path: string[], report: Report): unknown {
  let isFaulty = false;
  const server = keepValid(value, languageServerOptions, path, (...problem) => {
    isFaulty = true;
    report(...problem);
  });
  if (isFaulty || !isObject(server)) return undefined;
  const missing = REQUIRED_OF_SERVER.filter((key) => !(key in server));
  return missing.length === 0 ? server : void report(path, `needs ${missing.join(' and ')}.`);
}

/** `{skills, hooks}` for one plugin. Other plugins' hook options are their own business. */
export function validSection(
  plugin: string,
  value: unknown,
  path: string[],
  report: Report,
): JsonObject | undefined {
  return mapEntries(value, path, report, (key, child) => {
    const here = [...path, key];
    if (key === 'skills') {
      return mapEntries(child, here, report, (name, skill) =>
        keepValid(skill, skillOptions, [...here, name], report),
      );
    }
    if (plugin === 'workflow' && key === 'languageServers') {
      return mapEntries(child, here, report, (name, server) =>
        validServer(server, [...here, name], report),
      );
    }
    const others: JsonObject = plugin === 'workflow' ? { ...workOptions, languageServers: {} } : {};
    if (Object.hasOwn(others, key)) return keepValid(child, others[key], here, report);
    if (key !== 'hooks')
      return unknownKey(here, ['skills', 'hooks', ...Object.keys(others)], report);
    return plugin === 'workflow'
      ? keepValid(child, hookOptions, here, report)
      : mapEntries(child, here, report, (_, v) => v);
  });
}

/** A user's or project's file: sections by plugin name. */
export function validSections(
  value: unknown,
  plugins: string[],
  report: Report,
): JsonObject | undefined {
  return mapEntries(value, [], report, (plugin, section) => {
    if (plugins.includes(plugin)) return validSection(plugin, section, [plugin], report);
    if (plugin === 'hooks' || plugin === 'skills')
      return void report([plugin], `belongs under "workflow", or another plugin's name.`);
    if (Object.hasOwn(hookOptions, plugin))
      return void report([plugin], 'belongs under "workflow": {"hooks": …}.');
    if (nearest(plugin, ['workflow']))
      report([plugin], 'is not an installed plugin. Did you mean workflow?');
    return plugin === 'version' ? undefined : validSection(plugin, section, [plugin], report);
  });
}

/** `customHooks` of a settings file, where hooks of other plugins may stand too. */
export function validCustomHooks(value: unknown, report: Report): JsonObject | undefined {
  const ours = mapEntries(value, ['customHooks'], report, (name, hook) =>
    nearest(name, Object.keys(hookOptions)) ? hook : undefined,
  );
  return ours && { workflow: { hooks: keepValid(ours, hookOptions, ['customHooks'], report) } };
}
