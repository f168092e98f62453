import { Refusal } from '../../errors.js';
import { snapped } from '../../math/eigen.js';
import { type Edge, type Graph, laplacian } from '../../math/graph.js';
import { range, sum } from '../../math/matrix.js';
import { shown } from '../../messages.js';
import { type Base, baseWeight } from './plans/path-bases.js';

export const UPDATE_FORMS = 'loop:NODE:WEIGHT, edge:NODE:NODE:WEIGHT or none';
const MAX_WEIGHT = 1e6;

function parseChange(text: string, size: number): Edge {
  const refuse = (problem: string): never => {
    throw new Refusal(`--update ${shown(text)} ${problem}`);
  };
  const match =
    /^(?:loop:(\d+)|edge:(\d+):(\d+))(?::(.*))?$/.exec(text) ??
    refuse(`is not an update. Use ${UPDATE_FORMS}.`);
  const [from, to] = [Number(match[1] ?? match[2]), Number(match[1] ?? match[3])];
  const weight = match[4]?.trim() ? Number(match[4]) : refuse(`has no weight. Use ${UPDATE_FORMS}.`);
  if (!(weight >= 0 && weight <= MAX_WEIGHT)) refuse(`needs a weight from 0 to ${MAX_WEIGHT}.`);
  if (Math.max(from, to) >= size)
    refuse(`names node ${Math.max(from, to)}, but the path's nodes are 0 to ${size - 1}.`);
  if (match[1] === undefined && from === to) refuse(`joins a node to itself. Use loop:${from}:${weight}.`);
  return [Math.min(from, to), Math.max(from, to), weight];
}

/** The edges and self-loops that one `--update` sets. Several changes to one path are joined by "+". */
export function parseUpdate(text: string, size: number): Edge[] {
  if (text === 'none') return [];
  const changes = text.split(/\+(?=[a-z])/).map((change) => parseChange(change, size));
  if (new Set(changes.map(([from, to]) => `${from} ${to}`)).size < changes.length) {
    throw new Refusal(
      `--update ${shown(text)} sets one weight twice. For two transforms, separate them by a comma.`,
    );
  }
  return changes;
}

/** Where a graph differs from the base's. */
export function changesFromBase(graph: Graph, base: Base): Edge[] {
  const matrix = laplacian(graph);
  return range(graph.nodes).flatMap((to) =>
    range(to + 1)
      .map((from): Edge => [from, to, snapped(from === to ? sum(matrix[to]) : -matrix[from][to])])
      .filter((edge) => edge[2] !== baseWeight(base, graph.nodes, edge)),
  );
}
