/**
 * The smallest closed set of greatest weight: if it holds from[e], it holds to[e]. This is a minimum cut
 * (Picard), found here by Dinic's method. A weight of −Infinity bars a vertex.
 */
export function heaviestClosure(
  weights: Float64Array,
  from: ArrayLike<number>,
  to: ArrayLike<number>,
): Uint8Array {
  const count = weights.length;
  // Arc 2e is edge e, of infinite capacity; arc 2e + 1 is its reverse, whose capacity is flow[e].
  const flow = new Float64Array(from.length);
  const head = (arc: number): number => (arc & 1 ? from[arc >> 1] : to[arc >> 1]);
  const isOpen = (arc: number): boolean => (arc & 1) === 0 || flow[arc >> 1] > 0;
  const firstArc = new Int32Array(count).fill(-1);
  const nextArc = new Int32Array(2 * from.length);
  for (let arc = 0; arc < nextArc.length; arc++) {
    const tail = head(arc ^ 1);
    nextArc[arc] = firstArc[tail];
    firstArc[tail] = arc;
  }

  const surplus = weights.slice();
  const level = new Int32Array(count);
  const queue = new Int32Array(count);

  // What leads to a barred vertex is barred too. No other vertex has an edge to these, so they drop out of the flow.
  const barred: number[] = [];
  weights.forEach((weight, vertex) => weight === -Infinity && barred.push(vertex));
  for (const vertex of barred) {
    for (let arc = firstArc[vertex]; arc >= 0; arc = nextArc[arc]) {
      if ((arc & 1) === 0 || surplus[head(arc)] === -Infinity) continue;
      surplus[head(arc)] = -Infinity;
      barred.push(head(arc));
    }
  }

  /** Labels vertices by distance from a surplus. Returns whether any deficit was reached. */
  const label = (): boolean => {
    let [length, reached] = [0, false];
    for (let vertex = 0; vertex < count; vertex++) {
      level[vertex] = surplus[vertex] > 0 ? 0 : -1;
      if (surplus[vertex] > 0) queue[length++] = vertex;
    }
    for (let position = 0; position < length; position++) {
      const vertex = queue[position];
      reached ||= surplus[vertex] < 0;
      for (let arc = firstArc[vertex]; arc >= 0; arc = nextArc[arc]) {
        if (level[head(arc)] >= 0 || !isOpen(arc)) continue;
        level[head(arc)] = level[vertex] + 1;
        queue[length++] = head(arc);
      }
    }
    return reached;
  };

  const drain = (source: number, current: Int32Array): void => {
    const path: number[] = [];
    while (surplus[source] > 0) {
      const vertex = path.length === 0 ? source : head(path[path.length - 1]);
      if (surplus[vertex] < 0) {
        let amount = Math.min(surplus[source], -surplus[vertex]);
        for (const arc of path) if (arc & 1) amount = Math.min(amount, flow[arc >> 1]);
        for (const arc of path) flow[arc >> 1] += arc & 1 ? -amount : amount;
        surplus[source] -= amount;
        surplus[vertex] += amount;
        path.length = 0;
        continue;
      }
      let arc = current[vertex];
      while (arc >= 0 && !(level[head(arc)] === level[vertex] + 1 && isOpen(arc))) arc = nextArc[arc];
      current[vertex] = arc;
      if (arc >= 0) {
        path.push(arc);
      } else {
        level[vertex] = -1;
        if (path.pop() === undefined) return;
      }
    }
  };

  while (label()) {
    const current = firstArc.slice();
    for (let vertex = 0; vertex < count; vertex++) if (surplus[vertex] > 0) drain(vertex, current);
  }
  return new Uint8Array(level.map((distance) => Number(distance >= 0)));
}

/** values[later] ≥ values[sooner] + gap */
export type Difference = [later: number, sooner: number, gap: number];

/** What the search may spend at the default effort. A step on n variables costs about n^1.5. */
const WORK_BUDGET = 150_000_000;

/**
 * Maximises Σ gain · value under the differences, from their least solution: the best set of variables moves later,
 * again and again. A very large problem stops short of the optimum, at a fixed amount of work.
 */
export function delayWhileGaining(
  values: Int32Array,
  gains: Float64Array,
  differences: Difference[],
  effort: number,
): void {
  const [later, sooner, gaps] = [0, 1, 2].map(
    (field) => new Int32Array(differences.map((one) => one[field])),
  );
  const [from, to] = [sooner.slice(), later.slice()];
  const slack = (at: number): number => values[later[at]] - values[sooner[at]] - gaps[at];
  const steps = Math.max(1, (WORK_BUDGET * 2 ** (effort - 1)) / values.length ** 1.5);
  for (let step = 0; step < steps; step++) {
    let tight = 0;
    for (let at = 0; at < gaps.length; at++) {
      if (slack(at) > 0) continue;
      from[tight] = sooner[at];
      to[tight++] = later[at];
    }
    const moving = heaviestClosure(gains, from.subarray(0, tight), to.subarray(0, tight));
    if (!moving.includes(1)) return;
    let distance = Infinity;
    for (let at = 0; at < gaps.length; at++)
      if (moving[sooner[at]] > moving[later[at]]) distance = Math.min(distance, slack(at));
    moving.forEach((moves, variable) => (values[variable] += moves * distance));
  }
}
