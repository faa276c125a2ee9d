import { RE2JS } from 're2js';

const FLAGS: Record<string, number> = {
  i: RE2JS.CASE_INSENSITIVE,
  m: RE2JS.MULTILINE,
  s: RE2JS.DOTALL,
};

/**
 * Takes linear time on any text, but is slow to import. Throws on lookarounds and backreferences.
 */
export const compileLinear = (source: string, flags: string): { test(text: string): boolean } =>
  RE2JS.compile(
    RE2JS.translateRegExp(source),
    [...flags].reduce((bits, flag) => bits | (FLAGS[flag] ?? 0), 0),
  );
