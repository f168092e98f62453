import { z } from 'zod';
import { Refusal } from '../../errors.js';
import { snapped } from '../../math/eigen.js';
import type { Edge, Graph } from '../../math/graph.js';
import { type Matrix, multiply, subtract } from '../../math/matrix.js';
import { sinusoidMatrix } from '../../math/sinusoids.js';
import { asSize, inverse, MAX_LANES, size } from '../options.js';
import { accuracyOptions } from '../real-core.js';
import { checkLanes, optionalGraphOptions } from './graph-option.js';
import { changesFromBase, parseUpdate, UPDATE_FORMS } from './path-updates.js';
import { dctPlus, prunedCauchy } from './plans/dct-plus.js';
import { GATE_FORMS, gateGraph, type GateForm, MOST_THRESHOLD } from './plans/gate.js';
import { baseLoops, BASES } from './plans/path-bases.js';
import { DCT_PLUS_ALGORITHMS, type Transforms } from './search/routes.js';

// The options of `dctplus`, and the transforms that they ask for.

const MAX_TRANSFORMS = 8;

export const dctPlusOptions = z.strictObject({
  transform: z.enum(['dctplus']),
  size: asSize(size.min(2).max(MAX_LANES).optional()),
  base: z
    .enum([...BASES, 'adst'])
    .default('dct2')
    .describe(`The transform whose graph is changed: ${BASES.join(', ')}; adst is dst4`),
  update: z
    .array(z.string())
    .min(1)
    .max(MAX_TRANSFORMS)
    .optional()
    .describe(
      `A change to the path, nodes counted from 0: ${UPDATE_FORMS}. A list gives several transforms in one core`,
    ),
  ...optionalGraphOptions,
  select: z
    .boolean()
    .default(false)
    .describe('One of the transforms a beat, chosen by in_type, not all side by side'),
  keep: z.int().min(1).optional().describe('Prune the Cauchy stage to this many low frequencies in and out'),
  gate: z
    .int()
    .min(1)
    .max(MOST_THRESHOLD)
    .optional()
    .describe(
      'With --keep: one more output lane, which is 1 where the Laplacian quadratic form reaches this; see "design gate"',
    ),
  gateForm: z
    .enum(GATE_FORMS)
    .optional()
    .describe(
      "The gate's graph: changed (the path with every change) or path (the paper's, which bounds no error of a self-loop) (default: changed)",
    ),
  algorithm: z
    .enum(DCT_PLUS_ALGORITHMS)
    .optional()
    .describe(
      'cauchy (the base transform and a Cauchy matrix), nfst (the O(N log N) route) or direct (one full matrix); default: the least hardware for each transform',
    ),
  inverse,
  ...accuracyOptions,
});
export type DctPlusOptions = z.output<typeof dctPlusOptions>;

type Wanted = Pick<DctPlusOptions, 'size' | 'base' | 'update' | 'graph' | 'keep'> &
  Partial<Pick<DctPlusOptions, 'select' | 'algorithm' | 'inverse'>>;

export function transformsOf(request: Wanted): Transforms {
  const { size: given, update = [], graph, keep, select, algorithm, inverse: inverted } = request;
  const base = request.base === 'adst' ? 'dst4' : request.base;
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
  if (lanes === 1 && base !== 'dct2')
    throw new Refusal('--base needs a path of two nodes or more. Leave it out.');
  const names = [...(graph ? ['graph'] : []), ...update];
  const changes = [
    ...(graph ? [changesFromBase(graph, base)] : []),
    ...update.map((text) => parseUpdate(text, lanes)),
  ];
  const exact = changes.map((edges) => dctPlus(lanes, edges, base));
  const multiple = exact.findIndex(({ updates }) => updates.length > 1);
  if (algorithm === 'nfst' && multiple >= 0) {
    throw new Refusal(
      `--algorithm nfst takes one change to the path, but ${names[multiple]} has ${exact[multiple].updates.length}. Use --algorithm cauchy.`,
    );
  }
  const rows = sinusoidMatrix(base, lanes);
  const matrices = exact.map((one) => multiply(prunedCauchy(one, keep), rows).map((row) => row.map(snapped)));
  const hasModes = names.length > 1 && (select || inverted);
  return { base, lanes, names, exact, matrices, ...(hasModes && { modes: names }) };
}

/** For each transform that `keep` prunes: its place in the list, and the exact matrix less the pruned one. */
export function pruningErrors(
  { lanes, exact, matrices }: Transforms,
  keep = Infinity,
): { index: number; errors: Matrix }[] {
  return exact.flatMap(({ vectors, updates }, index) =>
    keep < lanes && updates.length > 0 ? [{ index, errors: subtract(vectors, matrices[index]) }] : [],
  );
}

/** A gate has nothing to judge unless something is pruned. */
export function checkPrunes(transforms: Transforms, keep?: number): void {
  if (pruningErrors(transforms, keep).length > 0) return;
  throw new Refusal(
    `--keep ${keep} prunes nothing here, so no gate is needed. Keep fewer than ${transforms.lanes}, of an --update that changes the graph.`,
  );
}

/** The graph whose quadratic form the gate takes. */
export function gateGraphOf({ base, lanes, exact }: Transforms, form: GateForm = 'changed'): Graph {
  const changes = exact.flatMap(({ updates }) =>
    updates.map(({ from, to, weight }): Edge => [from, to, weight]),
  );
  return gateGraph(form, lanes, [...baseLoops(base, lanes), ...changes]);
}

export function checkGate({ gate, gateForm, keep, inverse: inverted }: DctPlusOptions): void {
  if (gate === undefined && gateForm)
    throw new Refusal('--gate-form needs --gate. Leave it out, or add a threshold.');
  if (gate === undefined) return;
  if (keep === undefined)
    throw new Refusal('--gate flags the vectors that pruning would harm, so it needs --keep.');
  if (inverted)
    throw new Refusal(
      '--gate judges samples, and an --inverse core takes coefficients. Leave out one of the two.',
    );
}
