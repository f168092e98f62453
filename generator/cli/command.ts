import type { z } from 'zod';
import type { Progress } from '../errors.js';

export interface Outcome {
  /** Printed with `--json`. Bigints become numbers, or strings past 2^53. */
  json: unknown;
  /** Printed otherwise. */
  text: string;
  /** A check failed: exit status 1. */
  failed?: boolean;
  /** A check could not decide: exit status 2. */
  undecided?: boolean;
}

/** The arguments after "dctgen", and what they do. */
export type Example = [line: string, meaning: string];

export type Flags = Record<string, z.ZodType>;

export interface HelpPage {
  heading: string;
  /** The flags that it shows, by the title that they stand under. */
  groups: Record<string, Flags>;
  examples: Example[];
}

/** A subcommand. Its flags, help and validation all come from `options`. */
export interface Command<Options extends z.ZodObject = z.ZodObject> {
  /** In yargs' notation, such as "sim <dir>". Positionals are keys of `options` too. */
  usage: string;
  summary: string;
  examples: Example[];
  /** A described key per flag, in camel case. An array is given as a comma list, a range or a repeated flag. */
  options: Options;
  /** In place of one list of all the flags. `topic` is the first positional. */
  help?(topic?: string): HelpPage;
  /** What to do with several values for a flag that takes one. */
  listAdvice?: string;
  run(options: z.output<Options>, progress: Progress): Outcome | Promise<Outcome>;
}

/** Infers the command's types from its schema. */
export function defineCommand<Options extends z.ZodObject>(command: Command<Options>): Command<Options> {
  return command;
}
