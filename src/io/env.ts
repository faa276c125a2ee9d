export type Env = Record<string, string | undefined>;

/** Reads a switch in the environment; undefined when it is neither on nor off. */
export function switchValue(value: string | undefined): boolean | undefined {
  if (/^\s*(true|1|yes|on)\s*$/i.test(value ?? '')) return true;
  return /^\s*(false|0|no|off)\s*$/i.test(value ?? '') ? false : undefined;
}
