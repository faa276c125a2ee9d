import { resolve } from 'node:path';
import { isObject, parseOrUndefined } from '../../../io/json.ts';
import { memo } from '../../../io/memo.ts';
import { runProgram } from '../../../io/program.ts';
import { type GoEvent, PackageRun } from './go-events.ts';
import {
  type GoCommand,
  type GoPackage,
  listPackages,
  parseGoCommand,
  testsOfFiles,
} from './go-packages.ts';
import { type Call, type Wrapper, withLine } from './wrapper.ts';

const runFlag = (names: string[]) => `-run=^(${names.join('|')})$`;

/** Flags go on the command line, so that the user's GOFLAGS stay in force. */
async function runOnce(call: Call, command: GoCommand, packages: GoPackage[]) {
  const { start, flags, rest } = command;
  const runs = new Map<string, PackageRun>();
  const failed = new Set<string>();
  let buildErrors = '';

  function hear(line: string, stream: 1 | 2) {
    const parsed = stream === 1 ? parseOrUndefined(line) : undefined;
    const event = isObject(parsed) ? (parsed as unknown as GoEvent) : undefined;
    const text = event ? event.Output?.replace(/\n$/, '') : line;
    if (!event || flags.includes('-json')) call.print(line, stream);
    else if (text !== undefined && (!event.Test || flags.includes('-v'))) call.print(text);

    const unbuilt = /^FAIL\t(\S+) \[\w+ failed\]/.exec(text ?? '')?.[1];
    if (unbuilt) failed.add(unbuilt);
    if (!event?.Package) {
      if (text && !unbuilt) buildErrors = withLine(buildErrors, text);
      return;
    }
    memo(runs, event.Package, () => new PackageRun()).add(event);
    if (event.Action === 'fail' && !event.Test) failed.add(event.Package);
  }

  const own = ['-json', '-count=1', ...flags, '-failfast=false'];
  const code = await call.run(['test', ...start, ...own, ...command.packages, ...rest], hear);
  for (const path of new Set([...runs.keys(), ...failed])) {
    const known = packages.find((each) => each.path === path);
    const run = runs.get(path) ?? new PackageRun();
    const found = known ?? { path, folder: '', files: [], tests: new Map() };
    call.record(...run.records(found, failed.has(path), buildErrors));
  }
  if (code !== 0 && failed.size === 0) call.record({ path: '', message: buildErrors });
  return { code, runs };
}

/** A panic ends its package's process, so the tests after it get a run of their own. */
async function runToTheEnd(
  call: Call,
  command: GoCommand,
  packages: GoPackage[],
  names?: string[],
) {
  const flags = names ? [...command.flags, runFlag(names)] : command.flags;
  const { code, runs } = await runOnce(call, { ...command, flags }, packages);
  for (const each of packages) {
    const run = runs.get(each.path);
    if (!run?.hasCrashed || run.tests.size === 0 || code === 0) continue;
    const left = [...each.tests.keys()].filter(
      (name) => !run.tests.has(name) && (names?.includes(name) ?? true),
    );
    if (left.length > 0)
      await runToTheEnd(call, { ...command, packages: [each.path] }, [each], left);
  }
  return code;
}

async function run(call: Call): Promise<number> {
  const command = parseGoCommand(call.args);
  let packages = listPackages(call, command);
  const { only } = call;
  const goFlags = runProgram(resolve(call.cwd, call.program), ['env', 'GOFLAGS'], call).stdout;
  const words = [...command.flags, ...command.rest, goFlags].join(' ');
  // Where the command chooses tests or files itself, a choice of ours could add to them.
  const choosesTests = /-(test\.)?(run|bench|fuzz)\b/.test(words);
  const isUnclear =
    packages.length === 0 ||
    command.packages.some((word) => word.endsWith('.go')) ||
    (command.rest.length > 0 && command.packages.length === 0);

  let names: string[] | undefined;
  if (only && !isUnclear) {
    const wanted = ({ files }: GoPackage) => files.filter((file) => only.includes(file));
    packages = packages.filter((each) => wanted(each).length > 0);
    if (packages.length === 0) return 0;
    command.packages = packages.map(({ path }) => path);
    const tests = packages.map((each) => testsOfFiles(each, wanted(each)));
    if (tests.every(Boolean)) names = tests.flatMap((each) => each ?? []);
  }
  if (choosesTests || isUnclear) return (await runOnce(call, command, packages)).code;
  return runToTheEnd(call, command, packages, names);
}

export const go: Wrapper = {
  accepts: (program, args) =>
    program === 'go' &&
    args[args[0] === '-C' ? 2 : 0] === 'test' &&
    !args.some((word) => /^--?(c|n|h|help|list(=.*)?)$/.test(word)),
  run,
};
