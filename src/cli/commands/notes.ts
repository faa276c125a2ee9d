import { UsageError } from '../../io/errors.ts';
import { checkpointsFile, shownPath } from '../../work/catalog/contents.ts';
import { selectWork } from '../../work/catalog/select.ts';
import { labelledFields, readFields } from '../../work/documents/checkpoints.ts';
import { linesOf } from '../../work/documents/markdown.ts';
import { answersOf, appendToLog, saveAnswer, saveCheckpoint } from '../../work/notes/notes.ts';
import { wholeNumber } from '../arguments.ts';
import { command } from '../command.ts';
import { workOption } from '../work-options.ts';

export const commands = [
  command({
    name: 'checkpoint',
    args: '[text...]',
    summary:
      'Save where the work stands, from lines labelled Completed:, Current:, Next:, Decisions:, Dead ends: or Notes: (or stdin)',
    options: workOption,
    run({ args, options, host, readStdin }) {
      const work = selectWork(host, options.work);
      const fields = readFields(linesOf(args.join('\n') || readStdin()));
      if (labelledFields(fields).length === 0)
        throw new UsageError('The checkpoint is empty. Give its text as arguments or on stdin.');
      const checkpoint = saveCheckpoint(work, fields, new Date());
      const file = shownPath(work, checkpointsFile(work));
      return { json: { file, checkpoint }, text: `Saved the checkpoint in ${file}.` };
    },
  }),
  command({
    name: 'log',
    args: '[text...]',
    summary: "Append an assumption or a report (or stdin) to the work's log",
    options: workOption,
    run({ args, options, host, readStdin }) {
      const work = selectWork(host, options.work);
      const entry = args.join(' ') || readStdin();
      if (!entry.trim())
        throw new UsageError('The entry is empty. Give its text as arguments or on stdin.');
      const file = shownPath(work, appendToLog(work, entry, new Date()));
      return { json: { file }, text: `Logged in ${file}.` };
    },
  }),
  command({
    name: 'answer save',
    args: '[number]',
    summary:
      "Save a brainstorm's question (first line of stdin) and answer (the rest); a number replaces that answer",
    options: workOption,
    run({ args, options, host, readStdin }) {
      const [question = '', ...rest] = readStdin().trim().split(/\r?\n/);
      if (rest.length === 0)
        throw new UsageError(
          'Give the question on the first line of stdin, and the answer below it.',
        );
      const number = saveAnswer(selectWork(host, options.work), {
        number: wholeNumber('The number', args[0]),
        question,
        answer: rest.join('\n'),
      });
      return { json: { number }, text: `Saved answer ${number}.` };
    },
  }),
  command({
    name: 'answer list',
    summary: 'Show the answers saved so far',
    options: workOption,
    run({ options, host }) {
      const answers = answersOf(selectWork(host, options.work));
      const text = answers
        .map(({ number, question, answer }) => `${number}. ${question}\n   ${answer}`)
        .join('\n');
      return { json: { answers }, text: text || 'There are no answers yet.' };
    },
  }),
];
