import type { Beat } from '../plan/beat.js';
import { type IntegerPlan, modeCount } from '../plan/plan.js';
import type { InputWords } from '../plan/sample-format.js';
import { ExtremeInputs } from './graph/extremes.js';
import { adderCount, adderDepth, type AdderGraph, type RangedGraph } from './graph/graph.js';
import { proveRanges } from './graph/ranges.js';
import { Algebra, assertSameFunction } from './graph/symbolic.js';
import { lower, type LowerOptions } from './lower.js';
import { shareRoundingOffsets } from './offsets.js';
import { dropIdleSaturations, prune } from './prune.js';
import { settleSigns } from './signs.js';

export interface Arithmetic {
  /** With its signs settled. */
  graph: RangedGraph;
  /** Inputs that take the wires to the ends of their ranges. */
  extremes: Beat[][];
}

/** Throws unless a pass's graph computes the same. */
type Prover = (pass: string, graph: AdderGraph) => void;

/** The passes that decide what is added to what. An estimate does without `verified`: no proofs and no extremes. */
export function arithmeticOf(
  plan: IntegerPlan,
  options: LowerOptions & InputWords,
  verified: boolean,
): Arithmetic {
  const { inputWidth, inputFormat, effort, objective } = options;
  const algebra = new Algebra(modeCount(plan));
  const prover = (meaningOf: () => string[]): Prover => {
    const meaning = verified && meaningOf();
    return (pass, graph) => meaning && assertSameFunction(pass, meaning, algebra.ofGraph(graph));
  };

  const finish = (graph: AdderGraph, prove: Prover): Arithmetic => {
    const extremes = new ExtremeInputs(graph, inputWidth);
    const ranged = proveRanges(graph, inputWidth, verified ? extremes.visit : undefined, inputFormat);
    const lighter = dropIdleSaturations(ranged);
    // The ranges are that pass's proof; the algebra knows nothing of them, so it starts afresh.
    if (lighter)
      return finish(
        lighter,
        prover(() => algebra.ofGraph(lighter)),
      );
    const settled = settleSigns(ranged, effort);
    prove('sign', settled);
    return { graph: settled, extremes: extremes.sequences };
  };

  const prove = prover(() => algebra.ofPlan(plan));
  const lowered = prune(lower(plan, options));
  prove('lowering', lowered);
  const plain = finish(lowered, prove);
  const offset = shareRoundingOffsets(lowered);
  if (!offset) return plain;
  prove('offset', offset);
  // A floor cannot absorb a sign as a rounding adder can, so sharing may not pay.
  const shared = finish(offset, prove);
  const isDeeper =
    (objective === 'delay' || !!options.depthLimits) && adderDepth(shared.graph) > adderDepth(plain.graph);
  return adderCount(shared.graph.nodes) < adderCount(plain.graph.nodes) && !isDeeper ? shared : plain;
}
