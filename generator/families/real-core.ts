import { z } from 'zod';
import { Refusal } from '../errors.js';
import { codingGain, dualFilters } from '../math/coding-gain.js';
import { largest, type Matrix, peakGain, transpose } from '../math/matrix.js';
import { idleNote } from '../messages.js';
import { buildPlan, withOutputStages } from '../plan/builder.js';
import type { Description, VectorDesign } from '../plan/design.js';
import { outputErrors, signalToNoise } from '../plan/error-bound.js';
import { mapOf } from '../plan/flow.js';
import type { LoopPlan } from '../plan/loops.js';
import { modeCount, type Plan } from '../plan/plan.js';
import { beatsSpanned } from '../plan/span.js';
import { type Ideal, idealsByMode } from '../quantise/quantise.js';
import { MOST_TERMS } from '../quantise/share-terms.js';
import { maxError, notesOf, reversible, seed, wordOptions } from './options.js';
import { refuseSaved } from './plan-schema.js';

// What every family with a real plan shares: its options, its search and its design.

const WIDEST_FORWARD = 32;
const WIDEST_INVERSE = 48;

/** Spread into a family's options in place of `wordOptions`. */
export const accuracyOptions = {
  ...wordOptions,
  inputWidth: z
    .int()
    .min(2)
    .max(WIDEST_INVERSE, `at most ${WIDEST_FORWARD}, or ${WIDEST_INVERSE} with --inverse`)
    .default(16)
    .describe('Bits of each input'),
  maxError,
};

export const sopotOptions = {
  terms: z
    .number()
    .min(1)
    .max(MOST_TERMS)
    .optional()
    .describe(
      'Signed powers of two in each coefficient (at most; on average if fractional, or in a lapped core), in place of a promised error',
    ),
  reversible,
  seed,
};

/** The promise of `--terms` with lifting steps. */
export const SHARED_INVERSE =
  'takes lifting steps, which the core of the other direction undoes however coarse they are';

export interface Accuracy {
  inputWidth: number;
  shift: number;
  maxError: number;
  outputWidth?: number;
  inverse?: boolean;
  terms?: number;
  reversible?: boolean;
  seed?: number;
  clocksPerSample?: number;
}

/** Refuses options that contradict each other. */
export function checkAccuracy(options: Accuracy): void {
  if (options.inputWidth > WIDEST_FORWARD && !options.inverse) {
    throw new Refusal(
      `--input-width ${options.inputWidth} is too wide: use 2 to ${WIDEST_FORWARD}. ` +
        `Only an --inverse core takes up to ${WIDEST_INVERSE}, to fit its forward core's outputs.`,
    );
  }
  if (options.reversible && options.shift !== 0) {
    throw new Refusal(
      `--shift ${options.shift} drops bits that --reversible needs. Leave out one of the two.`,
    );
  }
  if (options.reversible && options.maxError !== 1) {
    throw new Refusal(
      '--max-error does not apply with --reversible, which rounds to an integer at every lifting step. ' +
        'Leave it out, and set the precision with --terms.',
    );
  }
}

/** Refuses a saved plan that is not a linear map of the ideal's shape. */
export function checkSavedPlan(plan: Plan, ideal: Ideal, lanes = plan.inputs): void {
  const ideals = idealsByMode(ideal);
  const [rows, columns] = [ideals[0].length, ideals[0][0].length];
  const linear = plan.stages.every(({ kind }) => kind !== 'product' && kind !== 'saturate');
  const shaped =
    plan.outputs.length === rows &&
    plan.inputs === lanes &&
    columns % lanes === 0 &&
    modeCount(plan) === ideals.length;
  if (!linear || !shaped || beatsSpanned(plan) * plan.inputs > columns) {
    refuseSaved('The saved plan does not fit the request');
  }
}

/** How far the last bits of a sine or an eigenvector may move a bound, relative to a full-scale output. */
const FLOATING_POINT_SLACK = 2 ** -36;

/** Says so if a bound breaks the promise of `--max-error` by more than floating point can explain. */
export function boundDoubt(
  bound: number,
  ideal: Ideal,
  { maxError, inputWidth, shift }: Accuracy,
): string | undefined {
  const fullScale = peakGain(idealsByMode(ideal).flat()) * 2 ** (inputWidth - 1 - shift);
  if (bound <= maxError + FLOATING_POINT_SLACK * fullScale) return undefined;
  return `The plan is up to ${bound.toPrecision(4)} LSB off, more than --max-error ${maxError}.`;
}

/** The error bound and the SNR in dB, with a doubt if the plan breaks what was `promised`. */
export function provenAccuracy(
  plan: Plan,
  ideal: Ideal,
  options: Accuracy,
  promised = options.terms === undefined && !options.reversible,
): { errorBound: number; snr: number | null; doubt?: string } {
  const ideals = idealsByMode(ideal);
  const errors = ideals.flatMap((matrix, mode) => outputErrors(plan, matrix, { ...options, mode }));
  const errorBound = largest(errors.map(({ bound }) => bound));
  const snr = signalToNoise(errors, ideals.flat(), options);
  const doubt = promised || !Number.isFinite(errorBound) ? boundDoubt(errorBound, ideal, options) : undefined;
  return { errorBound, snr: Number.isFinite(snr) ? Number(snr.toFixed(2)) : null, doubt };
}

/** Rounded up, so that it still holds. */
function boundText(bound: number): string {
  return String(Math.ceil(bound * 1000) / 1000);
}

/** The `rounding` and `warnings` of a description, from the plan that makes the outputs. */
export function accuracyWords(
  plan: Plan,
  errorBound: number,
  options: Accuracy,
): Pick<Description, 'rounding' | 'warnings'> {
  const roundings = plan.stages.filter((stage) => stage.kind === 'round');
  const last = roundings.findLast(({ name }) => name === 'rounded')?.rounding;
  const within = `Every output is within ${boundText(errorBound)} LSB of the formula, for every input.`;
  const sentences: string[] = [];
  if (options.reversible) {
    sentences.push(
      'Each lifting step rounds to the nearest integer, ties to even, and can be undone exactly.',
      within,
    );
  } else if (errorBound === 0) {
    sentences.push('None: the outputs are exact.');
  } else if (last === 'half-up') {
    sentences.push(
      `The exact result has 2^${options.shift - 1} added and is shifted right by ${options.shift}.`,
    );
  } else {
    sentences.push(within);
    if (last === 'half-even') sentences.push('Outputs round to nearest, ties to even.');
    if (last === 'odd')
      sentences.push('Outputs round to odd: down, with the last bit set if anything was lost.');
    sentences.push('There is no bias: negating the input negates the output.');
  }
  if (options.outputWidth === undefined) return { rounding: sentences.join(' ') };
  sentences.push(`Outputs then saturate to ${options.outputWidth} signed bits.`);
  const lossy = options.reversible && !options.inverse;
  return {
    rounding: sentences.join(' '),
    ...(lossy && { warnings: ['An input that saturates an output cannot be recovered.'] }),
  };
}

export function idleAccuracyNotes(options: Accuracy, errorBound: number): string[] {
  // A tighter limit than the default may be why the core is exact.
  const isLoose = options.maxError > maxError.parse(undefined);
  return idleNote(isLoose && errorBound === 0, '--max-error', 'the outputs are exact');
}

/** The coding gain in dB of a core for an orthonormal block transform, or of the forward core that it inverts. */
export function blockCodingGain(plan: Plan, ideal: Matrix, options: Accuracy): number {
  const filters = (map: Matrix): Matrix => (options.inverse ? transpose(map) : map);
  if (options.terms === undefined) return Number(codingGain(filters(ideal)).toFixed(4));
  const own = filters(mapOf(plan));
  try {
    const dual = dualFilters(own);
    return Number((options.inverse ? codingGain(dual, own) : codingGain(own, dual)).toFixed(4));
  } catch {
    // Coefficients so coarse that the map is singular code nothing.
    return -Infinity;
  }
}

/** Such as dct2_8_rev_inv. */
export function coreName(
  stem: string,
  { reversible, inverse }: Pick<Accuracy, 'reversible' | 'inverse'>,
): string {
  return `${stem}${reversible ? '_rev' : ''}${inverse ? '_inv' : ''}`;
}

export interface RealCore {
  /** The stem of its `coreName`. */
  name: string;
  description: Omit<Description, 'rounding'>;
  ideal: Ideal;
  /** The saved integer plan: shifted, not yet saturated. */
  plan: Plan;
  loops?: LoopPlan;
  /** A saved exact plan of the same inputs. Its outputs follow, and are no part of `ideal`. */
  beside?: Plan;
  details?: Record<string, unknown>;
  /** The ideal is an orthonormal block transform, so the manifest gets its `codingGain`. */
  orthonormal?: boolean;
  /** Whether the bound must be within `--max-error`. Default: unless `--terms` or `--reversible` is given. */
  promised?: boolean;
  /** The bound while the mode changes between beats, where that can be larger. */
  switchingBound?(): number;
  doubt?: string;
}

function sideBySide(plan: Plan, beside: Plan): Plan {
  if (beside.inputs !== plan.inputs || beside.modes) refuseSaved('The saved plans do not fit each other');
  return buildPlan(
    plan.inputs,
    (builder, inputs) => [plan, beside].flatMap((part) => builder.embed(part, inputs)),
    plan.modes,
  );
}

/** Checks the saved plan, proves its bound, saturates its outputs and describes its accuracy. */
export function realDesign(core: RealCore, options: Accuracy): VectorDesign {
  const { name, description, plan, details } = core;
  checkSavedPlan(plan, core.ideal);
  const ideals = idealsByMode(core.ideal);
  const { errorBound: steady, snr, doubt } = provenAccuracy(plan, ideals, options, core.promised);
  const switching = core.switchingBound?.() ?? 0;
  const errorBound = Math.max(steady, switching);
  const words = accuracyWords(plan, errorBound, options);
  const warnings = [...(description.warnings ?? []), ...(words.warnings ?? [])];
  return {
    framing: 'vectors',
    name: coreName(name, options),
    description: {
      ...description,
      rounding: core.beside
        ? `${words.rounding} That is of the first ${plan.outputs.length} outputs; any after them is exact.`
        : words.rounding,
      ...(warnings.length > 0 && { warnings }),
      ...notesOf(description.notes ?? [], idleAccuracyNotes(options, errorBound)),
    },
    plan: withOutputStages(core.beside ? sideBySide(plan, core.beside) : plan, 0, options.outputWidth),
    ...(core.loops && { loops: core.loops }),
    inputWidth: options.inputWidth,
    outputWidth: options.outputWidth,
    ...(ideals.length === 1 && { ideal: ideals[0] }),
    errorBound,
    doubt: core.doubt ?? doubt ?? boundDoubt(switching, ideals, options),
    // The coding gain can take a matrix inverse, and only `generate` wants it.
    get details() {
      return {
        snr,
        ...(core.orthonormal && { codingGain: blockCodingGain(plan, ideals[0], options) }),
        ...details,
      };
    },
  };
}

/** Each coefficient is at most maxError off, the synthesis filters add those errors up, and it adds its own. */
export function roundTripBound(noiseGain: number, { maxError, shift, reversible }: Accuracy): number {
  const loose = (noiseGain + 1) * maxError * (1 + 2 ** -40);
  return reversible ? 0 : shift === 0 ? Math.floor(loose) : loose;
}
