import { splitAssignment } from '../shell/builtins.ts';
import { pathFrom } from '../shell/folders.ts';
import { normalKey, type Setting } from './config-file.ts';

export interface Invocation {
  /** Git's own options, before the subcommand. */
  leading: string[];
  /** Empty when git only prints something about itself. */
  name: string;
  args: string[];
  cwd: string;
  gitDir?: string;
  workTree?: string;
  /** From `-c` and the environment. */
  settings: Setting[];
}

const TAKES_VALUE =
  /^(-C|-c|--git-dir|--work-tree|--namespace|--config-env|--super-prefix|--attr-source)$/;
const ONLY_PRINTS = /^(-h|-v|--help|--version)$/;
const MAX_ENVIRONMENT_SETTINGS = 100;

const isOwnOption = (word: string): boolean => word.startsWith('-') && !ONLY_PRINTS.test(word);

/** Reads the arguments of `git` up to the subcommand. */
export function readInvocation(
  words: string[],
  start: string,
  variable: (name: string) => string,
): Invocation {
  const length = Math.min(Number(variable('GIT_CONFIG_COUNT')) || 0, MAX_ENVIRONMENT_SETTINGS);
  const settings = Array.from(
    { length },
    (_, index): Setting => [
      normalKey(variable(`GIT_CONFIG_KEY_${index}`)),
      variable(`GIT_CONFIG_VALUE_${index}`),
    ],
  );
  let cwd = start;
  let gitDir = variable('GIT_DIR');
  let workTree = variable('GIT_WORK_TREE');
  let index = 0;
  for (; isOwnOption(words[index] ?? ''); index++) {
    const [option, attached] = splitAssignment(words[index] ?? '');
    const value = attached ?? (TAKES_VALUE.test(option) ? (words[++index] ?? '') : '');
    const [key, given = 'true'] = splitAssignment(value);
    if (option === '-C') cwd = pathFrom(cwd, value);
    if (option === '--git-dir') gitDir = value;
    if (option === '--work-tree') workTree = value;
    if (option === '-c') settings.push([normalKey(key), given]);
    if (option === '--config-env') settings.push([normalKey(key), variable(given)]);
  }
  const name = words[index] ?? '';
  return {
    leading: words.slice(0, index),
    name: ONLY_PRINTS.test(name) ? '' : name,
    args: words.slice(index + 1),
    cwd,
    gitDir: gitDir ? pathFrom(cwd, gitDir) : undefined,
    workTree: workTree ? pathFrom(cwd, workTree) : undefined,
    settings,
  };
}
