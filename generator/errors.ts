/** A request that cannot be met (exit status 2). The message names the cause and the nearest valid request. */
export class Refusal extends Error {
  override name = 'Refusal';
}

/** Receives one line about a long step. */
export interface Progress {
  (message: string): void;
  /** Hears which step begins, or that the named ones are over. A step is worth showing only if it takes long. */
  step?(name?: string): void;
}

/** The result of an attempt, or undefined if it is refused. */
export function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
