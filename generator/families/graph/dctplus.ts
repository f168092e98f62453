import { z } from 'zod';
import { Refusal } from '../../errors.js';
import { snapped } from '../../math/eigen.js';
import { multiply } from '../../math/matrix.js';
import { sinusoidMatrix } from '../../math/sinusoids.js';
import { idleNote } from '../../messages.js';
import { defineFamily } from '../family.js';
import { asSize, inverse, MAX_LANES, notesOf, size } from '../options.js';
import { savedPlan } from '../plan-schema.js';
import { accuracyOptions, checkAccuracy, realDesign } from '../real-core.js';
import { checkLanes, graphOptions, graphReader, nodeNames } from './graph-option.js';
import { changesFromPath, parseUpdate, UPDATE_FORMS } from './path-updates.js';
import { dctPlus, prunedCauchy, pruningSnr } from './plans/dct-plus.js';
import {
  DCT_PLUS_ALGORITHMS,
  idealOf,
  searchRoutes,
  type Transforms,
  worstDistance,
} from './search/routes.js';

const MAX_TRANSFORMS = 8;
const CORRELATION = 0.95;

const options = z.strictObject({
  transform: z.enum(['dctplus']),
  size: asSize(size.min(2).max(MAX_LANES).optional()),
  update: z
    .array(z.string())
    .min(1)
    .max(MAX_TRANSFORMS)
    .optional()
    .describe(
      `A change to the path, nodes counted from 0: ${UPDATE_FORMS}. A list gives several transforms in one core`,
    ),
  graph: graphOptions.graph.optional().describe(graphOptions.graph.description ?? ''),
  graphFormat: graphOptions.graphFormat,
  select: z
    .boolean()
    .default(false)
    .describe('One of the transforms a beat, chosen by in_type, not all side by side'),
  keep: z.int().min(1).optional().describe('Prune the Cauchy stage to this many low frequencies in and out'),
  algorithm: z
    .enum(DCT_PLUS_ALGORITHMS)
    .optional()
    .describe(
      'cauchy (a DCT-II and a Cauchy matrix), nfst (the O(N log N) route) or direct (one full matrix); default: the least hardware for each transform',
    ),
  inverse,
  ...accuracyOptions,
});
type Options = z.output<typeof options>;

function transformsOf(request: Options): Transforms {
  const { size: given, update = [], graph, keep, select, algorithm, inverse: inverted } = request;
  const lanes = graph?.nodes ?? given;
  if (lanes === undefined || (update.length === 0 && !graph)) {
    throw new Refusal(
      'dctplus needs --size and --update, such as --size 8 --update loop:0:1.5, or else --graph.',
    );
  }
  if (graph) checkLanes(graph, given);
  if (keep !== undefined && keep > lanes)
    throw new Refusal(`--keep ${keep} is more than the ${lanes} coefficients. Use 1 to ${lanes}.`);
  if (keep !== undefined && algorithm === 'nfst') {
    throw new Refusal(
      '--keep prunes the Cauchy matrix, which --algorithm nfst does not form. Leave out one of the two.',
    );
  }
  const names = [...(graph ? ['graph'] : []), ...update];
  const changes = [
    ...(graph ? [changesFromPath(graph)] : []),
    ...update.map((text) => parseUpdate(text, lanes)),
  ];
  const exact = changes.map((edges) => dctPlus(lanes, edges));
  const multiple = exact.findIndex(({ updates }) => updates.length > 1);
  if (algorithm === 'nfst' && multiple >= 0) {
    throw new Refusal(
      `--algorithm nfst takes one change to the path, but ${names[multiple]} has ${exact[multiple].updates.length}. Use --algorithm cauchy.`,
    );
  }
  const dct = sinusoidMatrix('dct2', lanes);
  const matrices = exact.map((one) => multiply(prunedCauchy(one, keep), dct).map((row) => row.map(snapped)));
  return { lanes, names, exact, matrices, ...(names.length > 1 && (select || inverted) && { modes: names }) };
}

function pruningOf(
  { names, exact, matrices }: Transforms,
  request: Options,
): { update: string; snr: number; worstError: number }[] {
  return exact.flatMap(({ vectors }, index) => {
    const worstError = worstDistance(vectors, matrices[index], request);
    const whole = (request.keep ?? Infinity) >= vectors.length || exact[index].updates.length === 0;
    return whole
      ? []
      : [{ update: names[index], snr: pruningSnr(vectors, matrices[index], CORRELATION), worstError }];
  });
}

export const family = defineFamily({
  options,
  check: checkAccuracy,
  readers: { graph: graphReader('graph') },
  parsers: { update: (text) => text.split(',').map((item) => item.trim()) },
  formerDefaults: { algorithm: 'cauchy' },
  coefficients: savedPlan.extend({ algorithms: z.array(z.string()).optional() }),
  search: (request, progress) => searchRoutes(transformsOf(request), request, progress),
  build(request, { plan, algorithms }) {
    const transforms = transformsOf(request);
    const { lanes, names, exact, modes } = transforms;
    const pruning = pruningOf(transforms, request);
    const layout = modes
      ? ' in_type chooses the transform.'
      : names.length > 1
        ? ` Transform t has output lanes ${lanes}t to ${lanes}t + ${lanes - 1}.`
        : '';
    const pruned =
      pruning.length > 0 ? ` Only DCT-II coefficients and rows of U' below ${request.keep} are kept.` : '';
    const description = {
      title: `${request.inverse ? 'Inverse ' : ''}DCT+ of size ${lanes}`,
      formula:
        `y = ${request.inverse ? 'U' : "U'"} x / 2^${request.shift}, where the columns of U are the unit eigenvectors of the ` +
        `Laplacian of a path of ${lanes} nodes with weights of 1, changed by: ${names.join('; ')}.${pruned}`,
      scale: pruning.length > 0 ? 'Orthonormal before pruning.' : 'Orthonormal.',
      order: `Coefficients ascend by eigenvalue, and each basis vector's first non-zero entry is positive.${layout}`,
      ...notesOf(
        idleNote(
          request.keep !== undefined && pruning.length === 0,
          `--keep ${request.keep}`,
          'it prunes no coefficient',
        ),
        idleNote(request.select && names.length === 1, '--select', 'there is only one transform'),
        idleNote(
          request.select && names.length > 1 && request.inverse,
          '--select',
          'an inverse core always chooses by in_type',
        ),
        idleNote(
          request.graphFormat !== undefined && !request.graph,
          '--graph-format',
          'there is no --graph',
        ),
      ),
      warnings: pruning.map(
        ({ update, snr, worstError }) =>
          `--keep ${request.keep} makes ${update} approximate: ${snr.toFixed(1)} dB SNR on a Markov signal of correlation ${CORRELATION}, ` +
          `and up to ${Math.ceil(worstError)} LSB off on the worst input. The error bound is from the pruned matrix.`,
      ),
    };
    const details = {
      ...nodeNames(request.graph),
      transforms: names,
      algorithms: algorithms ?? names.map(() => request.algorithm ?? 'cauchy'),
      eigenvalues: exact.map(({ values }) => values.map(snapped)),
      ...(pruning.length > 0 && { pruning }),
    };
    const ideal = idealOf(transforms, request.inverse);
    return realDesign({ name: `dctplus_${lanes}`, description, ideal, plan, details }, request);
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
