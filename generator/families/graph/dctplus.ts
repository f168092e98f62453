import { z } from 'zod';
import { eigenbasis, snapped } from '../../math/eigen.js';
import { type Edge, type Graph, laplacian } from '../../math/graph.js';
import { largest } from '../../math/matrix.js';
import { sinusoidTitle } from '../../math/sinusoids.js';
import { idleNote } from '../../messages.js';
import { defineFamily } from '../family.js';
import { MAX_LANES, notesOf } from '../options.js';
import { savedPlan } from '../plan-schema.js';
import { checkAccuracy, realDesign } from '../real-core.js';
import {
  checkGate,
  checkPrunes,
  dctPlusOptions,
  type DctPlusOptions,
  gateGraphOf,
  pruningErrors,
  transformsOf,
} from './dctplus-request.js';
import { graphReader, idleFormatNote, nodeNames } from './graph-option.js';
import { pruningSnr } from './plans/dct-plus.js';
import { gatedError, gatePlan } from './plans/gate.js';
import { baseLoops } from './plans/path-bases.js';
import { idealOf, searchRoutes, type Transforms, worstDistance } from './search/routes.js';

const CORRELATION = 0.95;

interface Pruning {
  update: string;
  snr: number;
  worstError: number;
  /** On the vectors that the gate does not flag. */
  gatedError?: number;
}

function pruningOf(transforms: Transforms, request: DctPlusOptions, judge?: Graph): Pruning[] {
  const { names, exact, matrices } = transforms;
  const { gate, shift } = request;
  const modes = judge && eigenbasis(laplacian(judge));
  return pruningErrors(transforms, request.keep).map(({ index, errors }) => {
    const worstError = worstDistance(exact[index].vectors, matrices[index], request);
    const unflagged = modes && gate && gatedError(modes, errors, gate - 1) / 2 ** shift;
    return {
      update: names[index],
      snr: pruningSnr(errors, CORRELATION),
      worstError,
      ...(unflagged !== undefined && { gatedError: Math.min(unflagged, worstError) }),
    };
  });
}

/** Such as "the sum of (x[n] - x[n+1])^2, plus 2 x[0]^2". */
function formWords(edges: Edge[]): string {
  const extras = edges.flatMap(([from, to, weight]) => {
    const more = weight - Number(to - from === 1);
    const gap = from === to ? `x[${from}]` : `(x[${from}] - x[${to}])`;
    return more === 0 ? [] : [`, plus ${more === 1 ? '' : `${more} `}${gap}^2`];
  });
  return `the sum of (x[n] - x[n+1])^2${extras.join('')}`;
}

function gateNotes(pruning: Pruning[], lane: number, { gateForm }: DctPlusOptions): string[] {
  const bound = largest(pruning.map(({ gatedError: error = 0 }) => error));
  const isBlind =
    gateForm === 'path' && pruning.some(({ gatedError: error, worstError }) => error === worstError);
  return [
    `The flag is the lowest bit of lane ${lane}. Where it is 0, pruning moves no output by more than ${Math.ceil(bound)} LSB from the exact transform.` +
      (isBlind ? ' The plain path does not see a constant, which --gate-form changed does.' : ''),
    'The core prunes every vector. Send those that it flags to a core without --keep, which can be slower.',
  ];
}

function graphWords({ base, lanes, names }: Transforms): string {
  const loops = baseLoops(base, lanes).map(
    ([node, , weight]) => ` and a self-loop of ${weight} on node ${node}`,
  );
  return `a path of ${lanes} nodes with weights of 1${loops.join('')}, changed by: ${names.join('; ')}`;
}

function idleNotes(request: DctPlusOptions, transforms: number, prunes: boolean): string[] {
  const { keep, select, inverse } = request;
  return [
    ...idleNote(keep !== undefined && !prunes, `--keep ${keep}`, 'it prunes no coefficient'),
    ...idleNote(select && transforms === 1, '--select', 'there is only one transform'),
    ...idleNote(select && transforms > 1 && inverse, '--select', 'an inverse core always chooses by in_type'),
    ...idleFormatNote(request),
  ];
}

export const family = defineFamily({
  options: dctPlusOptions,
  check(request) {
    checkAccuracy(request);
    checkGate(request);
  },
  readers: { graph: graphReader('graph') },
  parsers: { update: (text) => text.split(',').map((item) => item.trim()) },
  formerDefaults: { algorithm: 'cauchy' },
  coefficients: savedPlan.extend({
    algorithms: z.array(z.string()).optional(),
    gate: savedPlan.shape.plan.optional(),
  }),
  search(request, progress) {
    const transforms = transformsOf(request);
    if (request.gate) checkPrunes(transforms, request.keep);
    const gate = request.gate && gatePlan(gateGraphOf(transforms, request.gateForm), request.gate);
    return { ...searchRoutes(transforms, request, progress), ...(gate && { gate }) };
  },
  build(request, { plan, algorithms, gate: beside }) {
    const transforms = transformsOf(request);
    const { base, lanes, names, exact, modes } = transforms;
    const judge = beside && gateGraphOf(transforms, request.gateForm);
    const pruning = pruningOf(transforms, request, judge);
    const gate = judge && { lane: plan.outputs.length, threshold: request.gate, edges: judge.edges };
    const layout = modes
      ? ' in_type chooses the transform.'
      : names.length > 1
        ? ` Transform t has output lanes ${lanes}t to ${lanes}t + ${lanes - 1}.`
        : '';
    const pruned =
      pruning.length > 0
        ? ` Only ${sinusoidTitle(base)} coefficients and rows of U' below ${request.keep} are kept.`
        : '';
    const flag = gate
      ? ` Output lane ${gate.lane} is no part of y: it is 1 if q >= ${gate.threshold} and else 0, where q is ${formWords(gate.edges)}.`
      : '';
    const description = {
      title: `${request.inverse ? 'Inverse ' : ''}DCT+ of size ${lanes}${base === 'dct2' ? '' : ` on the ${sinusoidTitle(base)}`}`,
      formula:
        `y = ${request.inverse ? 'U' : "U'"} x / 2^${request.shift}, where the columns of U are the unit eigenvectors of the ` +
        `Laplacian of ${graphWords(transforms)}.${pruned}${flag}`,
      scale: pruning.length > 0 ? 'Orthonormal before pruning.' : 'Orthonormal.',
      order: `Coefficients ascend by eigenvalue, and each basis vector's first non-zero entry is positive.${layout}`,
      ...notesOf(
        gate ? gateNotes(pruning, gate.lane, request) : [],
        idleNotes(request, names.length, pruning.length > 0),
      ),
      warnings: pruning.map(
        ({ update, snr, worstError }) =>
          `--keep ${request.keep} makes ${update} approximate: ${snr.toFixed(1)} dB SNR on a Markov signal of correlation ${CORRELATION}, ` +
          `and up to ${Math.ceil(worstError)} LSB off on the worst input. The error bound is from the pruned matrix.`,
      ),
    };
    const details = {
      ...nodeNames(request.graph),
      base,
      transforms: names,
      algorithms: algorithms ?? names.map(() => request.algorithm ?? 'cauchy'),
      eigenvalues: exact.map(({ values }) => values.map(snapped)),
      ...(pruning.length > 0 && { pruning }),
      ...(gate && { gate }),
    };
    const ideal = idealOf(transforms, request.inverse);
    return realDesign({ name: `dctplus_${lanes}`, description, ideal, plan, beside, details }, request);
  },
  list: () => [
    {
      transform: 'dctplus',
      variant: '--update loop:0:1.5',
      sizes: `2 to ${MAX_LANES}`,
      note: 'cauchy, nfst, direct',
    },
  ],
});
