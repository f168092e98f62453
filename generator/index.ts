export type { Counterexample, Finding, Verdict } from '../formal/finding.js';
export type { Device, Placement } from '../fpga/place.js';
export type { Asic } from '../fpga/standard-cells.js';
export type { Area } from '../fpga/targets.js';
export type { SimulatorName } from '../sim/simulator.js';
export type { Fault, Mismatch, RunResult } from '../sim/transcript.js';
export type { Manifest } from './bundle/manifest.js';
export type { Bus, Cost, Port, Target } from './hardware/hardware.js';
export type { Description } from './plan/design.js';
export type { SweepPoint } from './library/explore/report/sweep.js';
export { type Progress, Refusal } from './errors.js';
export { type BandDesign, designBand, type DesignBandRequest } from './library/design-band.js';
export {
  type CodebookDesign,
  designCodebook,
  type DesignCodebookRequest,
} from './library/design-codebook.js';
export { designGate, type DesignGateRequest, type GateDesign } from './library/design-gate.js';
export { designGraph, type DesignGraphRequest, type GraphDesign } from './library/design-graph.js';
export {
  designPrototype,
  type DesignPrototypeRequest,
  type PrototypeDesign,
} from './library/design-prototype.js';
export { designWeights, type DesignWeightsRequest, type WeightDesign } from './library/design-weights.js';
export { type Diagnosis, doctor, type ToolStatus } from './library/doctor.js';
export { evaluate, type EvaluateRequest, type Evaluation } from './library/evaluate.js';
export { type Exploration, explore, type ExploreRequest } from './library/explore/index.js';
export { generate, type Generated, type GenerateRequest } from './library/generate.js';
export { list } from './library/list.js';
export { goldenModel } from './library/golden-model.js';
export { type ProofReport, prove, type ProveOptions } from './library/prove.js';
export { run, type RunReport, type RunRequest } from './library/run.js';
export {
  type BlockSimulationReport,
  simulateBlocks,
  type SimulateBlocksOptions,
} from './library/simulate-blocks.js';
export {
  simulate,
  type SimulateOptions,
  type SimulationReport,
  type SimulationRun,
} from './library/simulate.js';
export { type SynthesisReport, synthesize, type SynthesizeOptions } from './library/synthesize.js';
export type { BandMeasures } from './families/codec/band/matrix.js';
export type { GatePoint } from './families/graph/search/gate-curve.js';
export type { Beat, Reference, Response } from './plan/beat.js';
export type { UserGraph } from './formats/user-graph.js';
export type { BankFile } from './families/lapped/bank-file.js';
export type { Listing } from './families/family.js';
export type { Spec } from './spec/spec.js';
