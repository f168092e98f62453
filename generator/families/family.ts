import type { z } from 'zod';
import type { Progress } from '../errors.js';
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

/** A front end: how a group of transforms gets from a request to a design. */
export interface Family<
  Options extends z.ZodObject = z.ZodObject,
  Coefficients extends z.ZodType = z.ZodType,
> {
  /** The request's arithmetic: a strict object with a `transform` enum, and a described key per flag. */
  options: Options;
  /** Where two families offer one transform name, the first in the registry that claims the request wins. */
  claims?(request: Record<string, unknown>): boolean;
  /** Turns an option given as text, usually a file's path, into the value that `options` expects. */
  readers?: Record<string, (text: string, request: Record<string, unknown>) => unknown>;
  /**
   * Everything that `search` found. It is saved in spec.json, and `build` must give the same outputs from
   * it in every release; a family whose plan comes from a heuristic therefore saves the plan itself.
   */
  coefficients: Coefficients;
  /** Refuses options that do not go together, with no search, so that a sweep can tell before it starts. */
  check?(options: z.output<Options>): void;
  /** Throws a Refusal at once if the request cannot be met. It must not depend on the clock. */
  search(
    options: z.output<Options>,
    progress: Progress,
  ): z.output<Coefficients> | Promise<z.output<Coefficients>>;
  /** Quick, with no search. Saved coefficients come from a user's file, so it checks that they fit. */
  build(options: z.output<Options>, coefficients: z.output<Coefficients>): Design;
  /** What the family offers, for one size or for all. */
  list(size?: number): Listing[];
}

/**
 * Infers the family's types from its schemas. What `search` finds passes through its schema, as a saved spec
 * does, so that both have their keys in one order and give the same spec.json.
 */
export function defineFamily<Options extends z.ZodObject, Coefficients extends z.ZodType>(
  family: Family<Options, Coefficients>,
): Family<Options, Coefficients> {
  return {
    ...family,
    search: async (options, progress) => family.coefficients.parse(await family.search(options, progress)),
  };
}
