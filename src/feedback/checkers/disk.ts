import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { decode } from '../../io/encoding.ts';
import { isFile, isFolder, stampOf } from '../../io/files.ts';
import { memo } from '../../io/memo.ts';
import { plainText } from '../types/scope.ts';

/** Texts to use in place of what is on disk. */
export type Overlay = ReadonlyMap<string, string>;

export interface Changes {
  /** The earlier text of each file that changed or was deleted. */
  texts: Map<string, string>;
  /** Paths that appeared or disappeared, and folders whose listing changed. */
  layout: string[];
}

interface Question {
  path: string;
  ask(): unknown;
  answer: unknown;
}

function load(path: string): string | undefined {
  try {
    return plainText(decode(readFileSync(path)).text);
  } catch {
    return undefined;
  }
}

/**
 * Subfolders end in a slash.
 * Leaves out what the checker does not read, such as an editor's temporary files.
 */
function listing(folder: string, isSource: (name: string) => boolean): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.'))
      .filter((entry) => !entry.isFile() || isSource(entry.name))
      .map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
  } catch {
    return [];
  }
}

/**
 * The file system as one checker has seen it. `refresh` compares stamps instead of trusting a
 * watcher, whose events could arrive after the request that needs them.
 */
export class Disk {
  /** Goes up when imports may resolve differently. */
  layout = 0;
  overlay: Overlay = new Map();
  private readonly files = new Map<string, { stamp: string; text: string | undefined }>();
  private readonly folders = new Map<string, { stamp: string; questions: Map<string, Question> }>();

  constructor(private readonly isSource: (name: string) => boolean) {}

  /** The same string as long as the file is unchanged, so comparing it costs nothing. */
  saved(name: string): string | undefined {
    const path = normalize(name);
    return memo(this.files, path, () => ({ stamp: stampOf(path), text: load(path) })).text;
  }

  read = (path: string): string | undefined =>
    this.overlay.get(normalize(path)) ?? this.saved(path);

  hasFile = (path: string): boolean =>
    this.overlay.has(normalize(path)) || this.remember(dirname(path), 'file', path, isFile);

  hasFolder = (path: string): boolean => this.remember(dirname(path), 'folder', path, isFolder);

  list(folder: string): string[] {
    return this.remember(folder, 'list', folder, (path) => listing(path, this.isSource));
  }

  /** Makes `refresh` notice files that are added anywhere below. */
  watchTree(folder: string): void {
    for (const name of this.list(folder)) {
      if (name.endsWith('/') && name !== 'node_modules/')
        this.watchTree(join(folder, name.slice(0, -1)));
    }
  }

  show(overlay: Overlay): void {
    const differing = new Map([...overlay].filter(([path, text]) => text !== this.saved(path)));
    const touched = [...this.overlay.keys(), ...differing.keys()];
    const addsOrRemovesFile = touched.some((path) => this.saved(path) === undefined);
    if (addsOrRemovesFile) this.layout++;
    this.overlay = differing;
  }

  refresh(): Changes {
    const changes: Changes = { texts: new Map(), layout: [] };
    for (const [path, file] of this.files) {
      const stamp = stampOf(path);
      if (stamp === file.stamp) continue;
      const text = load(path);
      if (text !== file.text && file.text !== undefined) changes.texts.set(path, file.text);
      if ((text === undefined) !== (file.text === undefined)) changes.layout.push(path);
      Object.assign(file, { stamp, text });
    }
    for (const [path, folder] of this.folders) {
      const stamp = stampOf(path);
      if (stamp === folder.stamp) continue;
      folder.stamp = stamp;
      for (const question of folder.questions.values()) {
        const answer = question.ask();
        if (String(answer) !== String(question.answer)) changes.layout.push(question.path);
        question.answer = answer;
      }
    }
    if (changes.layout.length > 0) this.layout++;
    return changes;
  }

  /** An answer that can only change when the folder's stamp does. */
  private remember<T>(folder: string, kind: string, path: string, ask: (path: string) => T): T {
    const { questions } = memo(this.folders, folder, () => ({
      stamp: stampOf(folder),
      questions: new Map(),
    }));
    return memo(questions, `${kind} ${path}`, () => ({
      path,
      ask: () => ask(path),
      answer: ask(path),
    })).answer as T;
  }
}
