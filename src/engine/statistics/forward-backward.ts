/** The posterior of each hidden state, by the scaled forward-backward algorithm. */
import { layoutOf, markovKernel, storeTable } from './markov-chain';
import type { Evidence, MarkovKernel, Regime, Stretch } from './markov-chain';

/** Floors on a likelihood beside its step's best, and on a move, which keep their products in range. */
const LEAST_LIKELIHOOD = 1e-15;
const LEAST_MOVE = 1e-15;

/** Probabilities in the shape of the evidence, given which regime holds where. Rows sum to 1. */
export function forwardBackward(
  evidence: Evidence,
  regimes: readonly Regime[],
  stretches: readonly Stretch[],
): Float32Array {
  const kernel = markovKernel();
  const posterior = new Float32Array(evidence.scores.length);
  for (const { regime, from, to } of stretches) {
    const [first, last] = [from * evidence.width, to * evidence.width];
    const part = { scores: evidence.scores.subarray(first, last), steps: to - from, width: evidence.width };
    kernel.scoped(() => smooth(kernel, part, regimes[regime], posterior.subarray(first, last)));
  }
  return posterior;
}

function smooth(kernel: MarkovKernel, evidence: Evidence, regime: Regime, posterior: Float32Array): void {
  const { chain, columns } = regime;
  const { states } = chain;
  const { width, groups, size } = layoutOf(chain);
  const bytes = Float32Array.BYTES_PER_ELEMENT;
  const table = storeTable(kernel, chain, (score) => Math.max(Math.exp(score), LEAST_MOVE));
  const likelihoods = kernel.store(likelihoodsOf(evidence, columns, width));
  const forward = kernel.allocate(evidence.steps * size);
  let [backward, earlier] = [kernel.allocate(size), kernel.allocate(size)];

  const start = kernel.floats(forward, size);
  for (let state = 0; state < states; state++) start[(state % groups) * width + state] = 1;
  for (let step = 0; step < evidence.steps; step++) {
    const vector = forward + step * size * bytes;
    if (step > 0) kernel.call.forwardStep(vector - size * bytes, vector, table, states, width, groups);
    kernel.call.observe(vector, likelihoods + step * width * bytes, width, groups);
  }

  kernel.floats(backward, size).fill(1);
  const marginal = new Float64Array(states);
  for (let step = evidence.steps - 1; step >= 0; step--) {
    const alpha = kernel.floats(forward + step * size * bytes, size);
    const beta = kernel.floats(backward, size);
    marginal.fill(0);
    for (let row = 0; row < size; row += width) {
      for (let state = 0; state < states; state++) marginal[state] += alpha[row + state] * beta[row + state];
    }
    let sum = 0;
    for (const mass of marginal) sum += mass;
    for (let state = 0; state < states; state++) {
      posterior[step * evidence.width + columns[state]] = marginal[state] / sum;
    }
    kernel.call.observe(backward, likelihoods + step * width * bytes, width, groups);
    kernel.call.backwardStep(earlier, backward, table, states, width, groups);
    [backward, earlier] = [earlier, backward];
  }
}

/** Each step's likelihoods beside its best, in the order of the chain's states, in rows of `width`. */
function likelihoodsOf(evidence: Evidence, columns: Int32Array, width: number): Float32Array {
  const likelihoods = new Float32Array(evidence.steps * width);
  for (let step = 0; step < evidence.steps; step++) {
    const row = step * evidence.width;
    let best = -Infinity;
    for (const column of columns) best = Math.max(best, evidence.scores[row + column]);
    for (let state = 0; state < columns.length; state++) {
      const likelihood = Math.exp(evidence.scores[row + columns[state]] - best);
      likelihoods[step * width + state] = Math.max(likelihood, LEAST_LIKELIHOOD);
    }
  }
  return likelihoods;
}
