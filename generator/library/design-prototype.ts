import { z } from 'zod';
import type { Progress } from '../errors.js';
import type { BankFile } from '../families/lapped/bank-file.js';
import { prototypeOf } from '../families/lapped/maths/banks.js';
import { bankAttenuation, filterAttenuation } from '../families/lapped/maths/stop-band.js';
import { addersOf, bankSearchOptions, edgeOf, searchBank } from '../families/lapped/search/cosine-search.js';
import { formatJson } from '../formats/json.js';
import { codingGain } from '../math/coding-gain.js';
import { parseOrRefuse } from '../messages.js';
import { beatsOf, coefficientsOf, ladderFilters, totalTerms } from '../quantise/lifting/ladder.js';
import { checkDestination } from './destination.js';
import { writeUserFile } from './user-files.js';

export const designPrototypeOptions = z.strictObject({
  ...bankSearchOptions,
  out: z.string().optional().describe('Write the bank to this JSON file, for cmfb --prototype'),
});
export type DesignPrototypeRequest = z.input<typeof designPrototypeOptions>;

export interface PrototypeDesign {
  /** What `cmfb` takes as its `prototype`. */
  bank: BankFile;
  /** The taps whose cosine modulation is nearest to the analysis filters. */
  prototype: number[];
  /** In dB: the worst channel of each side, and the prototype. */
  attenuation: { analysis: number; synthesis: number; prototype: number };
  /** In dB, on an AR(1) source with ρ = 0.95. */
  codingGain: number;
  /** Of the analysis core, before the optimiser shares any. */
  adders: number;
  sopot: { coefficients: number; terms: number };
}

/** Searches the SOPOT coefficients of a cosine-modulated bank for a stop-band edge and a budget of adders. */
export function designPrototype(
  request: DesignPrototypeRequest,
  progress: Progress = () => undefined,
): PrototypeDesign {
  const { out, ...search } = parseOrRefuse(designPrototypeOptions, request);
  checkDestination(out, []);
  const ladder = searchBank(search, progress);
  const stopBand = edgeOf(search);
  const bank = { size: search.size, overlap: beatsOf(ladder) / 2, stopBand, ladder };
  if (out !== undefined) writeUserFile(out, `${formatJson(bank)}\n`);

  const [analysis, synthesis] = [ladderFilters(ladder, 'analysis'), ladderFilters(ladder, 'synthesis')];
  const prototype = prototypeOf(analysis);
  const coefficients = coefficientsOf(ladder);
  return {
    bank,
    prototype,
    attenuation: {
      analysis: bankAttenuation(analysis, stopBand),
      synthesis: bankAttenuation(synthesis, stopBand),
      prototype: filterAttenuation(prototype, 0, stopBand),
    },
    codingGain: codingGain(analysis, synthesis),
    adders: addersOf(ladder),
    sopot: { coefficients: coefficients.length, terms: totalTerms(coefficients) },
  };
}
