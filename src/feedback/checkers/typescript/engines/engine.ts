import type { Diagnostic } from '../../diagnostic.ts';
import type { Config } from '../project/configs.ts';

/**
 * A compiler.
 * It reads the project through its `Disk`, overlay included, and throws when it has no answer.
 */
export interface Engine {
  check(config: Config, files: string[]): Promise<Diagnostic[]>;
  close(): void;
}
