const MAX_RESIDENT = 3;

export interface Resident {
  close(): void;
}

/**
 * The compilers and language servers that are loaded.
 * Each holds a whole program, so only a few may stay.
 */
export class Residents {
  /** The least recently used first. */
  private running: { owner: object; key: string; resident: Resident }[] = [];

  /** The owner's resident of that key, started if it never ran or was ended to make room. */
  use<T extends Resident>(owner: object, key: string, start: () => T): T {
    const known = this.running.find((entry) => entry.owner === owner && entry.key === key);
    const entry = known ?? { owner, key, resident: start() };
    this.running = [...this.running.filter((other) => other !== entry), entry];
    return entry.resident as T;
  }

  /**
   * Call it between checks: one check may need more than can stay, and should not start any of them
   * twice.
   */
  trim(): void {
    for (const { resident } of this.running.slice(0, -MAX_RESIDENT)) resident.close();
    this.running = this.running.slice(-MAX_RESIDENT);
  }

  release(owner: object): void {
    for (const entry of this.running) if (entry.owner === owner) entry.resident.close();
    this.running = this.running.filter((entry) => entry.owner !== owner);
  }
}
