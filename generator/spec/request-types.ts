import type { z } from 'zod';
import type { ReadingOptions } from '../formats/reading-options.js';
import type { hardwareOptions } from './hardware-options.js';
import type { RegisteredFamily } from './registry.js';
import type { Spec } from './spec.js';

/** A table or a graph may be given as it is saved in spec.json, or as text: usually a file's path. */
type OrText<Options> = {
  [Key in keyof Options]: Options[Key] | ([Extract<Options[Key], object>] extends [never] ? never : string);
};

type RequestOf<Family> = Family extends { options: z.ZodType }
  ? OrText<z.input<Family['options']>> & { spec?: undefined }
  : never;

/** The same arithmetic again, from a spec.json or its content. */
interface SavedRequest {
  spec: string | Spec;
}

/** The command line's flags in camel case, with `transform` or `spec`. */
export type Request = (RequestOf<RegisteredFamily> | SavedRequest) &
  z.input<typeof hardwareOptions> &
  ReadingOptions;
