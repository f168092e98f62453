import type { Graph } from '../math/graph.js';

/** A graph as a request holds it. `signed` allows negative weights. */
export interface UserGraph extends Graph {
  signed?: boolean;
  /** Of each node. */
  names?: string[];
}
