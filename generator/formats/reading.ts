import type { Progress } from '../errors.js';
import { flagOf, parseOrRefuse } from '../messages.js';
import { type ReadingOptions, readingOptions } from './reading-options.js';

/** The reading of one command's files: what the user said about them, and whom to tell what they held. */
export class Reading {
  private readonly used = new Set<string>();

  constructor(
    private readonly options: ReadingOptions = {},
    readonly say: Progress = () => undefined,
  ) {}

  /** Ask only where the answer matters, so that an option that changes nothing is noticed. */
  option<Key extends keyof ReadingOptions>(key: Key): ReadingOptions[Key] {
    this.used.add(key);
    return this.options[key];
  }

  noteIdleOptions(): void {
    for (const [key, value] of Object.entries(this.options)) {
      if (value !== undefined && !this.used.has(key))
        this.say(`Note: ${flagOf(key)} changes nothing, as no file leaves that open.`);
    }
  }
}

/** Parts a request into the reading of its files and the rest. */
export function takeReading<Request extends object>(
  request: Request,
  progress?: Progress,
): { reading: Reading; rest: Omit<Request, keyof ReadingOptions> } {
  const rest = Object.entries(request).filter(([key]) => !Object.hasOwn(readingOptions.shape, key));
  return {
    reading: new Reading(parseOrRefuse(readingOptions, request), progress),
    rest: Object.fromEntries(rest) as Omit<Request, keyof ReadingOptions>,
  };
}
