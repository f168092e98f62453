import type { z } from 'zod';
import type { Progress } from '../errors.js';
import type { Reading } from '../formats/reading.js';
import type { Design } from '../plan/design.js';

/** One line of `dctgen list`. */
export interface Listing {
  transform: string;
  /** The flags that choose this form of the transform, such as "--standard vvc". */
  variant: string;
  sizes: string;
  /** What else applies, such as the algorithms for the size asked about. */
  note?: string;
}

/** How large a core is, roughly. */
export interface Scale {
  /** Of the parallel core. */
  adders: number;
  /** A rate that one sequenced unit meets. */
  clocksPerSample: number;
  /** It is too large for any other form. */
  onlySequenced?: boolean;
}

export interface Rivals {
  /** What the core keeps and they give up, to follow "This core". */
  promise: string;
  /** To the request's options, the likeliest first. `undefined` leaves one out. */
  changes: Record<string, unknown>[];
}

/**
 * A front end: how a group of transforms gets from a request to a design. For `search` and `build`, `inputWidth` is
 * the signed bits of a value, whatever the format of the port.
 */
export interface Family<
  Options extends z.ZodObject = z.ZodObject,
  Coefficients extends z.ZodType = z.ZodType,
  Defaults extends object = object,
> {
  /** The request's arithmetic: a strict object with a `transform` enum, and a described key per flag. */
  options: Options;
  /** Where two families offer one transform name, the first in the registry that claims the request wins. */
  claims?(request: Record<string, unknown>): boolean;
  /** For each option that may name a file: turns its text into the value that `options` expects. */
  readers?: Record<string, (text: string, reading: Reading, request: Record<string, unknown>) => unknown>;
  /** Likewise for options whose text is never a path. */
  parsers?: Record<string, (text: string) => unknown>;
  /** Refuses options that do not go together. It is not asked about a sealed spec, which must always open. */
  check?(options: z.output<Options>): void;
  /** Values for options that were left out, where the schema cannot give them. spec.json saves them. */
  defaults?(options: z.output<Options>): Defaults;
  /** Whether the search heeds the `clocksPerSample` of a folded core, so that spec.json must save them. */
  heedsRate?(options: z.output<Options> & { clocksPerSample: number }): boolean;
  /** Its released module names do not tell a spec that was made for another rate, and must stay. */
  namesIgnoreSearchedRate?: boolean;
  /** Defaults that the search has taken over. The released module names leave them out, and must stay. */
  formerDefaults?: Partial<z.output<Options>>;
  /** Other requests that may be smaller, where a promise of this one rules them out. */
  rivals?(options: z.output<Options>): Rivals | undefined;
  /** For a family whose search is slow where its cores are enormous. Its options have a `size`. */
  scale?(options: z.output<Options> & { clocksPerSample?: number }): Scale;
  /** What `search` found, which spec.json saves. It fixes the arithmetic: it holds the integer plans. */
  coefficients: Coefficients;
  /**
   * Throws a Refusal at once if the request cannot be met. It must not depend on the clock. It gets the
   * `clocksPerSample` that it heeds, and may choose an algorithm that suits them.
   */
  search(
    options: z.output<Options> & Defaults & { clocksPerSample?: number },
    progress: Progress,
  ): z.input<Coefficients> | Promise<z.input<Coefficients>>;
  /** Frames and describes the coefficients. Of the arithmetic it adds only the last saturation. */
  build(options: z.output<Options> & Defaults, coefficients: z.output<Coefficients>): Design;
  /** What the family offers, for one size or for all. */
  list(size?: number): Listing[];
}

/** Infers the family's types from its schemas. */
export function defineFamily<
  Options extends z.ZodObject,
  Coefficients extends z.ZodType,
  Defaults extends object,
>(family: Family<Options, Coefficients, Defaults>): Family<Options, Coefficients, Defaults> {
  return family;
}
