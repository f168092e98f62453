import { range } from '../../math/matrix.js';
import type { Network, NetworkAdder, NetworkTerm } from './network.js';

/** A value under construction; null is zero. Its shift may be negative even where that leaves a fraction. */
export type Signal = NetworkTerm | null;

/** ±signal · 2^shift */
export function scaled(signal: Signal, shift: number, negative = false): Signal {
  return signal && { node: signal.node, shift: signal.shift + shift, negative: signal.negative !== negative };
}

export function negated(signal: Signal, negative = true): Signal {
  return scaled(signal, 0, negative);
}

/** The value of a term, given those of the nodes. */
export function readTerm(nodes: Signal[], term: NetworkTerm | null): Signal {
  return term && scaled(nodes[term.node], term.shift, term.negative);
}

/** Builds a network. Equal adders are made once, and every node is an integer form of the inputs. */
export class NetworkBuilder {
  readonly inputs: Signal[];
  private readonly adders: NetworkAdder[] = [];
  private readonly depths: number[];
  private readonly known = new Map<number, number>();

  constructor(inputs: number) {
    this.inputs = range(inputs).map((node) => ({ node, shift: 0, negative: false }));
    this.depths = this.inputs.map(() => 0);
  }

  add(first: Signal, second: Signal, role?: string, complemented = false): Signal {
    if (!first || !second) return first ?? second;
    const inOrder = (first.node - second.node || first.shift - second.shift) <= 0;
    const [left, right] = inOrder ? [first, second] : [second, first];
    const negative = left.negative !== right.negative;
    const gap = right.shift - left.shift;
    if (left.node === right.node && gap === 0) return negative ? null : scaled(left, 1);
    if (left.node === right.node && gap === 1 && negative) return negated(left);
    const shift = Math.min(left.shift, right.shift);
    const key = ((left.node * 2 ** 21 + right.node) * 1024 + gap + 512) * 2 + Number(negative);
    let node = this.known.get(key);
    if (node === undefined) {
      node = this.depths.push(1 + Math.max(this.depths[left.node], this.depths[right.node])) - 1;
      this.known.set(key, node);
      this.adders.push({
        left: { node: left.node, shift: left.shift - shift, negative: false },
        right: { node: right.node, shift: right.shift - shift, negative },
        role,
        complemented: complemented !== left.negative,
      });
    }
    return { node, shift, negative: left.negative };
  }

  /** The shallowest tree over the signals. Terms of like shift meet first, which keeps adders narrow. */
  sum(signals: Signal[], role?: string): Signal {
    let pending = signals.filter((signal) => signal !== null);
    while (pending.length > 1) {
      pending.sort((a, b) => this.depths[a.node] - this.depths[b.node] || a.shift - b.shift);
      const depth = this.depths[pending[1].node];
      const next: Signal[] = [];
      let index = 0;
      for (; index + 1 < pending.length && this.depths[pending[index + 1].node] <= depth; index += 2) {
        next.push(this.add(pending[index], pending[index + 1], role));
      }
      pending = [...next, ...pending.slice(index)].filter((signal) => signal !== null);
    }
    return pending[0] ?? null;
  }

  /** Applies another network to these signals. */
  embed(network: Network, inputs: Signal[]): Signal[] {
    const nodes = [...inputs];
    const read = (term: Signal): Signal => readTerm(nodes, term);
    for (const { left, right, role, complemented } of network.adders)
      nodes.push(this.add(read(left), read(right), role, complemented));
    return network.outputs.map(read);
  }

  /** The network of these outputs, without the adders that none of them needs. */
  finish(outputs: Signal[]): Network {
    const inputs = this.inputs.length;
    const live = new Uint8Array(this.depths.length);
    for (const output of outputs) if (output) live[output.node] = 1;
    for (let index = this.adders.length - 1; index >= 0; index--) {
      const { left, right } = this.adders[index];
      if (live[inputs + index]) live[left.node] = live[right.node] = 1;
    }
    const renamed = range(inputs);
    const rename = (term: NetworkTerm): NetworkTerm => ({ ...term, node: renamed[term.node] });
    const adders: NetworkAdder[] = [];
    this.adders.forEach((adder, index) => {
      renamed.push(inputs + adders.length);
      if (live[inputs + index])
        adders.push({ ...adder, left: rename(adder.left), right: rename(adder.right) });
    });
    return { inputs, adders, outputs: outputs.map((output) => output && rename(output)) };
  }
}

export function buildNetwork(
  inputs: number,
  outputsOf: (builder: NetworkBuilder, inputs: Signal[]) => Signal[],
): Network {
  const builder = new NetworkBuilder(inputs);
  return builder.finish(outputsOf(builder, builder.inputs));
}

/** The network of the sum of two matrices. */
export function addNetworks(first: Network, second: Network): Network {
  return buildNetwork(first.inputs, (builder, inputs) => {
    const [left, right] = [first, second].map((network) => builder.embed(network, inputs));
    return left.map((signal, row) => builder.add(signal, right[row]));
  });
}

/** The network of the product outer · inner. */
export function composeNetworks(outer: Network, inner: Network): Network {
  return buildNetwork(inner.inputs, (builder, inputs) => builder.embed(outer, builder.embed(inner, inputs)));
}

const TRANSPOSED_ROLES: Record<string, string> = { fold: 'unfold', unfold: 'fold', mix: 'join', join: 'mix' };

/** The network of the transposed matrix: every edge reversed, so that forks become sums. */
export function transposeNetwork(network: Network): Network {
  return buildNetwork(network.outputs.length, (builder, inputs) => {
    const arriving = range(network.inputs + network.adders.length).map((): Signal[] => []);
    const roles = new Array<string | undefined>(arriving.length);
    const send = (signal: Signal, edge: Signal, role = ''): void => {
      if (!edge) return;
      arriving[edge.node].push(scaled(signal, edge.shift, edge.negative));
      roles[edge.node] ??= TRANSPOSED_ROLES[role];
    };
    const gather = (node: number): Signal => builder.sum(arriving[node], roles[node]);
    network.outputs.forEach((output, index) => send(inputs[index], output));
    for (let index = network.adders.length - 1; index >= 0; index--) {
      const { left, right, role } = network.adders[index];
      const total = gather(network.inputs + index);
      send(total, left, role);
      send(total, right, role);
    }
    return range(network.inputs).map(gather);
  });
}
