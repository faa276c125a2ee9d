import type { Assignment } from './assignment.ts';
import type { Checker } from './checker.ts';
import { configuredLanguage } from './configured/language.ts';
import { ServerChecker } from './lsp/checker.ts';
import { pythonLanguage } from './python/language.ts';
import { TypeScriptChecker, type TypeScriptSetup } from './typescript/checker.ts';

/** `firstFile` decides which of a monorepo's TypeScript libraries reads the syntax. */
export function openChecker(
  assignment: Assignment,
  setup: TypeScriptSetup,
  firstFile: string,
): Checker {
  switch (assignment.checker) {
    case 'typescript':
      return new TypeScriptChecker(setup, firstFile);
    case 'pyright':
      return new ServerChecker(pythonLanguage(assignment, setup.env), setup.residents);
    case 'configured':
      return new ServerChecker(configuredLanguage(assignment, setup.env), setup.residents);
  }
}
