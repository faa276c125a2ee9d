import type ts from 'typescript';
import type { TypeScript } from './checkers/typescript/project/typescript.ts';

const NETWORK =
  /^((window|globalThis)\.)?fetch$|^(axios|ky|got|superagent)(\.(get|post|put|patch|delete|head|request))?$|^https?\.(get|request)$/;
const DATABASE_OBJECT = /(^|\.)(prisma|db|database|knex|sequelize|pool|\w*[rR]epo(sitory)?)\./;
const DATABASE_METHOD =
  /\.(\$?(query|execute|transaction)\w*|(find|insert|update|delete|create|upsert|select|save)\w*)$/;

export interface Gap {
  line: number;
  what: string;
  /** The code without what formatters change, to recognise it in another version of the file. */
  essence: string;
}

/** A comment counts as content: it says that the error is ignored on purpose. */
const isEmptyBlock = (block: ts.Node): boolean => /^\{[\s;]*\}$/.test(block.getText());

const methodOf = (ts: TypeScript, node: ts.Node): string | undefined =>
  ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)
    ? node.expression.name.text
    : undefined;

/** Inside a `try` of the same function, or followed by a handler in its promise chain. */
function isHandled(ts: TypeScript, call: ts.Node): boolean {
  for (let node = call; node.parent; node = node.parent) {
    const { parent } = node;
    if (ts.isTryStatement(parent) && parent.tryBlock === node && parent.catchClause) return true;
    if (ts.isFunctionLike(parent) && !ts.isCallExpression(parent.parent)) return false;
    const method = methodOf(ts, parent);
    if (method === 'catch' || method === 'allSettled') return true;
    if (method === 'then' && (parent as ts.CallExpression).arguments.length > 1) return true;
  }
  return false;
}

function gapAt(ts: TypeScript, node: ts.Node): string | undefined {
  if (ts.isCatchClause(node)) return isEmptyBlock(node.block) ? 'empty catch' : undefined;
  if (!ts.isCallExpression(node)) return undefined;
  const [handler] = methodOf(ts, node) === 'catch' ? node.arguments : [];
  if (handler && (ts.isArrowFunction(handler) || ts.isFunctionExpression(handler))) {
    return isEmptyBlock(handler.body) ? 'empty catch' : undefined;
  }
  const callee = node.expression.getText().replace(/[\s?!]/g, '');
  const isChained = callee.includes('(');
  const isQuery = !isChained && DATABASE_OBJECT.test(callee) && DATABASE_METHOD.test(callee);
  const isRisky = isQuery || NETWORK.test(callee);
  return isRisky && !isHandled(ts, node) ? `${callee}() with no error handling` : undefined;
}

function gapsIn(ts: TypeScript, file: string, text: string): Gap[] {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const gaps: Gap[] = [];
  const visit = (node: ts.Node): void => {
    const what = gapAt(ts, node);
    if (what) {
      const line = source.getLineAndCharacterOfPosition(node.getStart()).line + 1;
      gaps.push({ line, what, essence: node.getText().replace(/[\s;,'"]/g, '') });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return gaps;
}

/**
 * Empty catches, and network or database calls with no handling, that `after` has and `before` had
 * not.
 */
export function newGaps(ts: TypeScript, file: string, before: string, after: string): Gap[] {
  const old = gapsIn(ts, file, before).map(({ essence }) => essence);
  return gapsIn(ts, file, after).filter(({ essence }) => {
    // Each old gap excuses one copy.
    const index = old.indexOf(essence);
    if (index >= 0) old.splice(index, 1);
    return index < 0;
  });
}
