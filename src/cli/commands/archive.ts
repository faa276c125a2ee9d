import { isItemId } from '../../git/commits/item-ids.ts';
import { Refusal, UsageError } from '../../io/errors.ts';
import { tasksOf } from '../../work/catalog/contents.ts';
import { archiveWork } from '../../work/catalog/lifecycle.ts';
import { isArchived, selectWork } from '../../work/catalog/select.ts';
import { freeSpaceOf } from '../../work/evidence/space.ts';
import { archiveChange } from '../../work/openspec/archive.ts';
import { CHANGELOG_SECTIONS } from '../../work/openspec/changelog.ts';
import { unfinishedForOpenSpec } from '../../work/openspec/unfinished.ts';
import { looseEnds, statusOf } from '../../work/progress/status.ts';
import { traceOf, unverifiedScenarios } from '../../work/trace/trace.ts';
import { command } from '../command.ts';
import { boxLine } from '../status-view.ts';

export const commands = [
  command({
    name: 'archive',
    args: '[name or path]',
    summary: 'Archive finished work and clear it as the active work',
    options: {
      force: { help: 'Go on although something is open, stale or unproven' },
      'skip-specs': { help: 'OpenSpec: leave the specs as they are' },
      changelog: {
        value: 'text',
        help: "OpenSpec: the entry for CHANGELOG.md (default: the change's ID in words)",
      },
      section: {
        choices: CHANGELOG_SECTIONS,
        help: "OpenSpec: where the entry goes (default: by the ID's verb)",
      },
    },
    run({ args: [name], options, host }) {
      const work = selectWork(host, name);
      const isChange = work.layout === 'openspec';
      if (!isChange && (options['skip-specs'] || options.changelog || options.section)) {
        throw new UsageError(
          `${work.name} is no OpenSpec change, so --skip-specs, --changelog and --section do not apply.`,
        );
      }
      if (isArchived(work)) throw new Refusal(`${work.name} is already archived.`);
      const { status, boxes } = statusOf(work);
      const open = looseEnds(boxes);
      const unverified = unverifiedScenarios(work);
      const gaps = unverified.map((title) => `No task verifies the scenario "${title}".`);
      // A change that links no scenario at all was written without links, not with gaps.
      const { links } = traceOf(work, tasksOf(work));
      const hasGaps = gaps.length > 0 && links.some(({ to }) => !isItemId(to));
      const isOpenHere = open.length > 0 || hasGaps;
      const needsAsking = isChange && !isOpenHere && !options.force;
      const unfinished = needsAsking ? unfinishedForOpenSpec(work, host.env) : [];
      if ((isOpenHere && !options.force) || unfinished.length > 0) {
        const causes = [...open.map(boxLine), ...unfinished, ...gaps];
        const wayOut =
          'Finish what is open and run `workflow verify`, or pass --force if the user wants to go on anyway.';
        return {
          json: { archived: false, open, unverified, unfinished },
          text: [`${work.name} is not finished:`, ...causes, wayOut].join('\n'),
          failed: true,
        };
      }
      const { path, problems } = isChange
        ? archiveChange(work, {
            env: host.env,
            skipSpecs: options['skip-specs'],
            entry: options.changelog,
            section: options.section,
          })
        : { path: archiveWork(work, new Date()), problems: [] };
      freeSpaceOf(work, path, host.env);
      const shown = boxes.filter((box) => box.kind === 'task' || open.includes(box));
      const text = [`Archived ${work.name}: ${path}`, ...shown.map(boxLine), ...gaps, ...problems];
      return {
        json: { archived: true, path, open, problems, tasks: status.tasks, unverified },
        text: text.join('\n'),
        failed: problems.length > 0,
      };
    },
  }),
];
