import type { RunRecord } from '../records.ts';

const POINT = /^( *)(not )?ok\b(?: +\d+)?(?: +-)? *(.*)$/;
const DIRECTIVE = /(?:^|\s)(?<!\\)#\s*(?:(SKIP|TODO)|time=).*$/i;
/** tape's own summary, which follows tests that are named by comments. */
const TAPE_SUMMARY = /^# pass {2}\d+$/;
const NOT_A_NAME = /^# (?:Subtest\b|(?:tests|pass|fail) +\d+$|ok$)/;

/** tape has a point for each assertion, under a comment with the test's name. */
function merged(test: RunRecord | undefined, point: RunRecord): RunRecord {
  const rank = ({ outcome = 'skipped' }: RunRecord) =>
    ['skipped', 'passed', 'failed'].indexOf(outcome);
  return test && rank(test) >= rank(point) ? test : point;
}

/** The Test Anything Protocol, in which subtests are indented and come before their parent. */
export function readTap(lines: string[]): RunRecord[] {
  const isTape = lines.some((line) => TAPE_SUMMARY.test(line));
  const points: { indent: number; record: RunRecord & { titles: string[] } }[] = [];
  const tapeTests = new Map<number, RunRecord>();
  let heading = { at: -1, name: '' };
  let inDetails = false;

  for (const [at, line] of lines.entries()) {
    const last = points.at(-1)?.record;
    if (/^ +(---|\.\.\.)$/.test(line)) inDetails = line.endsWith('-');
    else if (inDetails && line.startsWith(' ')) {
      if (last?.outcome === 'failed') last.message += `${line.trim()}\n`;
    } else if (line.startsWith('Bail out!'))
      points.push({ indent: 0, record: { titles: [], path: '', message: line } });
    else if (line.startsWith('# ') && !NOT_A_NAME.test(line)) {
      heading = { at, name: line.slice(2) };
      if (!isTape && last?.outcome === 'failed') last.message += `${heading.name}\n`;
      if (heading.name.startsWith('SKIP '))
        tapeTests.set(at, { titles: [heading.name.slice(5)], outcome: 'skipped' });
    } else {
      const [found, { length: indent } = '', not, text = ''] = POINT.exec(line) ?? [];
      if (!found) continue;
      inDetails = false;
      const title = text
        .replace(DIRECTIVE, '')
        .replace(/\\([#\\])/g, '$1')
        .trim();
      const ran = not ? 'failed' : 'passed';
      const outcome = DIRECTIVE.exec(text)?.[1] ? 'skipped' : ran;
      const titles = [title || `test ${points.length + 1}`];
      for (let child = points.length - 1; (points[child]?.indent ?? -1) > indent; child--)
        points[child]?.record.titles.unshift(...titles);
      const record = {
        titles,
        outcome,
        message: '',
        kind: 'assertion',
        mayBeParent: true,
      } satisfies RunRecord;
      points.push({ indent, record });
      const ofTape = { ...record, titles: [heading.name], message: title };
      if (isTape) tapeTests.set(heading.at, merged(tapeTests.get(heading.at), ofTape));
    }
  }
  return isTape ? [...tapeTests.values()] : points.map(({ record }) => record);
}
