/**
 * The exact best path through a bigram or trigram chain, jointly with its regimes.
 *
 * All regimes first advance side by side and keep no history, which gives the best score and its regime at
 * every step. Only the regimes on the best path are then run again, one at a time, and traced back.
 */
import { layoutOf, markovKernel, storeTable } from './markov-chain';
import type { Chain, Evidence, Regime, Stretch } from './markov-chain';

export interface Path {
  /** The column of the evidence that each step took. */
  readonly columns: Int32Array;
  readonly stretches: readonly Stretch[];
}

/** `switchCost`, in nats, is paid at each change of regime. */
export function viterbi(evidence: Evidence, regimes: readonly Regime[], switchCost = Infinity): Path {
  const trellis = new Trellis(evidence, regimes, switchCost);
  const leaders = trellis.race();
  const columns = new Int32Array(evidence.steps);
  const stretches: Stretch[] = [];
  for (let to = evidence.steps; to > 0; to = stretches[0].from) {
    const regime = leaders[to - 1];
    stretches.unshift({ regime, from: trellis.trace(regime, to, columns), to });
  }
  return { columns, stretches };
}

/** The addresses of a chain's scores and of the margins that the kernel finds in them. */
interface StoredChain {
  readonly table: number;
  readonly margins: number;
}

class Trellis {
  private readonly kernel = markovKernel();
  private readonly tables = new Map<Chain, StoredChain>();
  private readonly layout: ReturnType<typeof layoutOf>;
  private readonly evidenceAddress: number;
  private readonly columnAddresses: number[];
  private readonly scratch: number;
  /** The best score before each step. It is taken off, which keeps single precision enough for hours. */
  private readonly shifts: Float32Array;

  constructor(
    private readonly evidence: Evidence,
    private readonly regimes: readonly Regime[],
    private readonly switchCost: number,
  ) {
    this.layout = layoutOf(regimes[0].chain);
    this.evidenceAddress = this.kernel.store(evidence.scores);
    this.columnAddresses = regimes.map(({ columns }) => this.kernel.store(columns));
    this.scratch = this.kernel.allocate(this.layout.width);
    this.shifts = new Float32Array(evidence.steps + 1);
    for (const chain of new Set(regimes.map((regime) => regime.chain))) {
      const { width, groups, size } = this.layout;
      const table = storeTable(this.kernel, chain, (score) => score);
      const margins = this.kernel.allocate(size * chain.states);
      this.kernel.call.findMargins(table, margins, chain.states, width, groups);
      this.tables.set(chain, { table, margins });
    }
  }

  /** The regime in which the best path up to each step ends. */
  race(): Int32Array {
    const leaders = new Int32Array(this.evidence.steps);
    const vectors = this.regimes.map(() => [this.impossible(1), this.impossible(1)]);
    for (let step = 0; step < leaders.length; step++) {
      let best = -Infinity;
      for (let regime = 0; regime < vectors.length; regime++) {
        const score = this.advance(regime, step, vectors[regime][step % 2], vectors[regime][1 - (step % 2)]);
        if (score > best) [best, leaders[step]] = [score, regime];
      }
      this.shifts[step + 1] = best;
    }
    return leaders;
  }

  /** Writes the columns of the best stretch of `regime` that ends at `to`, and returns its first step. */
  trace(regime: number, to: number, path: Int32Array): number {
    const { chain, columns } = this.regimes[regime];
    const { width, groups, size } = this.layout;
    const stride = groups === 1 ? 1 : width;
    return this.kernel.scoped(() => {
      const start = this.impossible(to + 1);
      const addressOf = (step: number): number => start + step * size * Float32Array.BYTES_PER_ELEMENT;
      for (let step = 0; step < to; step++) this.advance(regime, step, addressOf(step), addressOf(step + 1));
      const scores = this.kernel.floats(start, (to + 1) * size);
      const last = scores.subarray(to * size).indexOf(this.shifts[to]);
      let [group, state] = [Math.floor(last / width), last % width];
      for (let step = to - 1; step > 0; step--) {
        path[step] = columns[state];
        let [best, bestSource] = [-Infinity, 0];
        for (let source = 0; source < chain.states; source++) {
          const move = chain.scores[(source * groups + group) * chain.states + state];
          const score = scores[step * size + source * stride + group] + move;
          if (score > best) [best, bestSource] = [score, source];
        }
        const mayRestart = groups === 1 || group === state;
        if (mayRestart && best - this.shifts[step] < -this.switchCost) return step;
        [group, state] = groups === 1 ? [0, bestSource] : [bestSource, group];
      }
      path[0] = columns[state];
      return 0;
    });
  }

  private impossible(vectors: number): number {
    const count = vectors * this.layout.size;
    const address = this.kernel.allocate(count);
    this.kernel.floats(address, count).fill(-Infinity);
    return address;
  }

  private advance(regime: number, step: number, previous: number, next: number): number {
    const { chain } = this.regimes[regime];
    const { table, margins } = this.tables.get(chain) as StoredChain;
    return this.kernel.call.maxStep(
      previous,
      next,
      table,
      chain.states,
      this.layout.width,
      this.layout.groups,
      margins,
      this.evidenceAddress + step * this.evidence.width * Float32Array.BYTES_PER_ELEMENT,
      this.columnAddresses[regime],
      this.scratch,
      this.shifts[step],
      step === 0 ? 0 : -this.switchCost,
    );
  }
}
