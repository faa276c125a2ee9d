import { UsageError } from '../../io/errors.ts';
import { clip, didYouMean } from '../../io/text.ts';
import { shownPath, tasksOf } from '../../work/catalog/contents.ts';
import { selectWork } from '../../work/catalog/select.ts';
import { addItem, setItemStatus } from '../../work/trace/items.ts';
import { KIND_NAMES, KINDS } from '../../work/trace/kinds.ts';
import { mermaidOf, traceOf } from '../../work/trace/trace.ts';
import { command } from '../command.ts';
import { columns } from '../help.ts';
import { workOption } from '../work-options.ts';

const NO_ITEMS =
  "There are no items. None of the work's documents defines an ID such as AC-1, a numbered criterion or a scenario.";

export const commands = [
  command({
    name: 'item add',
    args: '<kind> [text...]',
    summary: `Add items with the next free IDs: one from the arguments, or one per line of stdin. Kinds: ${KIND_NAMES.join(', ')}`,
    options: workOption,
    run({ args: [wanted = '', ...words], options, host, readStdin }) {
      const kind = KIND_NAMES.find(
        (name) => name === wanted || KINDS[name].prefix === wanted.toUpperCase(),
      );
      if (!kind)
        throw new UsageError(
          `The kind is one of ${KIND_NAMES.join(', ')}.${didYouMean(wanted, KIND_NAMES)}`,
        );
      const lines = words.length > 0 ? [words.join(' ')] : readStdin().split('\n');
      const texts = lines.filter((text) => text.trim());
      if (texts.length === 0) throw new UsageError('The text is missing.');
      const work = selectWork(host, options.work);
      const items = texts
        .map((text) => addItem(work, kind, text))
        .map(({ id, file }) => ({ id, file: shownPath(work, file) }));
      return {
        json: { items },
        text: `Added ${items.map(({ id }) => id).join(', ')} to ${items[0]?.file}.`,
      };
    },
  }),
  command({
    name: 'item set',
    args: '<id> <status> [finding...]',
    summary: "Change an item's status, and note what was found",
    options: workOption,
    run({ args: [wanted = '', to = '', ...finding], options, host }) {
      const { id, status } = setItemStatus(
        selectWork(host, options.work),
        wanted,
        to,
        finding.join(' '),
      );
      return { json: { id, status }, text: `${id} is ${status}.` };
    },
  }),
  command({
    name: 'trace',
    args: '[name or path]',
    summary: 'Show the items, what covers each, and what nothing covers',
    options: { mermaid: { help: 'Draw tasks and links as a Mermaid chart' } },
    run({ args: [name], options, host }) {
      const work = selectWork(host, name);
      const list = tasksOf(work);
      const trace = traceOf(work, list);
      if (options.mermaid)
        return { json: { mermaid: mermaidOf(list, trace) }, text: mermaidOf(list, trace) };
      const { items, uncovered, dangling } = trace;
      const located = <T extends { file: string }>(entries: T[]) =>
        entries.map((entry) => ({ ...entry, file: shownPath(work, entry.file) }));
      const allClear =
        items.length > 0 ? dangling.length === 0 && 'Everything is covered.' : NO_ITEMS;
      const text = [
        columns(
          items.map(({ id, status, coveredBy, text: what }) => [
            id,
            status,
            coveredBy.join(', ') || '-',
            clip(what, 100),
          ]),
        ),
        ...dangling.map(({ from, verb, to }) => `${from} ${verb} ${to}, which does not exist.`),
        uncovered.length > 0 ? `Nothing covers: ${uncovered.join(', ')}` : allClear,
      ];
      const json = {
        items: located(items),
        links: located(trace.links),
        uncovered,
        dangling: located(dangling),
      };
      return {
        json,
        text: text.filter(Boolean).join('\n'),
        failed: uncovered.length + dangling.length > 0,
      };
    },
  }),
];
