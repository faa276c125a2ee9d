import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import { Refusal } from '../../../../io/errors.ts';
import { realPath } from '../../../../io/files.ts';
import { clip, oneLine } from '../../../../io/text.ts';
import { isScript } from '../../../types/scope.ts';
import { isComponent } from '../../components/frameworks.ts';
import { type Diagnostic, describe } from '../../diagnostic.ts';
import type { Config } from '../project/configs.ts';
import { GLOBALS } from '../project/outline.ts';
import type { Project } from '../project/project.ts';
import type { Engine } from './engine.ts';
import { buildMirror, type Mirror } from './mirror.ts';

const STRICT_FLAGS = [
  'alwaysStrict',
  'noImplicitAny',
  'noImplicitThis',
  'strictBindCallApply',
  'strictFunctionTypes',
  'strictNullChecks',
  'strictPropertyInitialization',
  'useUnknownInCatchVariables',
];

/** The code does not tell: TS1484 comes from the checker, and TS17008 from the parser. */
function isSyntaxError({ ts, disk }: Project, { file, code }: Diagnostic): boolean {
  const source = ts.createSourceFile(file, disk.read(file) ?? '', ts.ScriptTarget.Latest);
  const found = ts.createProgram([], { noLib: true, types: [] }).getSyntacticDiagnostics(source);
  return found.some((error) => error.code === code);
}

/**
 * tsc-files spells `strict` out with a flag that TypeScript rejects before 5.6, so there it is
 * spelt out first.
 */
function strictness({ ts }: Project, { options }: Config['parsed']): object {
  if (!options.strict || !/^5\.[0-5]\./.test(ts.version)) return {};
  return {
    strict: false,
    ...Object.fromEntries(STRICT_FLAGS.map((flag) => [flag, options[flag] ?? true])),
  };
}

/**
 * The project's tsconfig, without what tsc-files gets wrong: `rootDir`, `baseUrl`, references and
 * build state.
 */
function standaloneConfig(project: Project, config: Config, { inside }: Mirror): object {
  const imports = [...project.program(config).values()]
    .flat()
    .filter(({ specifier, target }) => !specifier.startsWith('.') && !isComponent(target));
  const { paths: own = {}, baseUrl, pathsBasePath, types } = config.parsed.options;
  const { allowJs, maxNodeModuleJsDepth } = config.parsed.options;
  const base = String(baseUrl ?? pathsBasePath);
  const mirrored = (path: string) => inside(resolve(base, path));
  const aliases = Object.entries(own).map(([alias, targets]) => [alias, targets.map(mirrored)]);
  const resolved = imports.map(({ specifier, target }) => [specifier, [inside(target)]]);
  const paths = Object.fromEntries([...aliases, ...resolved]);
  const unset = {
    baseUrl: null,
    tsBuildInfoFile: null,
    declarationDir: null,
    outDir: null,
    emitDeclarationOnly: false,
  };
  return {
    extends: inside(config.path),
    compilerOptions: {
      ...unset,
      ...strictness(project, config.parsed),
      // What a jsconfig.json implies is not inherited.
      allowJs,
      maxNodeModuleJsDepth,
      composite: false,
      incremental: false,
      rootDir: parse(config.path).root,
      paths,
      types: types?.map((name) =>
        name.startsWith('.') ? inside(resolve(dirname(config.path), name)) : name,
      ),
    },
    files: [],
    include: [],
  };
}

async function run(
  project: Project,
  typescript: string,
  config: Config,
  files: string[],
  scratch: string,
) {
  const { checkFiles } = await import('@jbabin91/tsc-files');
  const mirror = buildMirror(scratch, dirname(config.path), project.disk.overlay);
  // tsc-files writes beside the tsconfig, and looks for the compiler only there.
  const cwd = mkdtempSync(join(mirror.inside(dirname(config.path)), '.check-'));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(typescript, join(cwd, 'node_modules/typescript'), 'junction');
  const standalone = standaloneConfig(project, config, mirror);
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify(standalone));
  const declaresGlobals = (file: string) =>
    project.outline(file).declarations.some(({ names }) => names.includes(GLOBALS));
  const globals = [...project.program(config).keys()].filter(declaresGlobals).filter(isScript);
  // Paths go in `include`, since tsc-files would read a name like `[id].ts` as a pattern.
  const include = [...files, ...globals].map(mirror.inside);
  writeFileSync(join(cwd, 'start.ts'), 'export {};\n');
  const asksForDeclarations = files.some((file) => /\.d\.[mc]?ts$/.test(file));
  const skipLibCheck = config.parsed.options.skipLibCheck || !asksForDeclarations;
  const options = {
    skipLibCheck,
    cwd,
    cacheDir: cwd,
    project: 'tsconfig.json',
    useTsc: true,
    noRecursive: true,
    include,
  };
  const { errors } = await checkFiles(['start.ts'], options);

  return errors.map(({ file, line, column, code, message }): Diagnostic => {
    if (!/^TS\d+$/.test(code) || file.endsWith('.json')) {
      throw new Refusal(`tsc-files could not check ${config.path}: ${clip(oneLine(message), 400)}`);
    }
    const path = mirror.outside(resolve(cwd, file));
    return {
      file: path,
      line,
      column,
      code: Number(code.slice(2)),
      message: message.replaceAll(scratch, ''),
    };
  });
}

/**
 * Runs the project's `tsc` through tsc-files, in a mirror under `tempDir`, so nothing is written to
 * the project.
 */
export function oneShotEngine(typescript: string, project: Project, tempDir: string): Engine {
  return {
    async check(config, files) {
      mkdirSync(tempDir, { recursive: true });
      const scratch = realPath(mkdtempSync(join(tempDir, 'workflow-check-')));
      try {
        const all = await run(project, typescript, config, files, scratch);
        const asked = all.filter(({ file }) => files.includes(file));
        if (all[0] && asked.length === 0 && isSyntaxError(project, all[0])) {
          const obstacle = describe(dirname(config.path), all[0]);
          throw new Refusal(`tsc stopped at a syntax error: ${obstacle}`);
        }
        return asked;
      } finally {
        rmSync(scratch, { recursive: true, force: true });
      }
    },
    close() {},
  };
}
