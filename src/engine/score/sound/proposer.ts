/**
 * A small network that says which pitches begin at an attack. The paper was told its notes; this proposes them.
 * It sees one pitch at a time, through the semitones where that pitch's partials and its rivals' lie.
 */
import { Graph, PANEL, type Tensor } from '../../tensor/graph';
import { type Dense, dense, relu } from '../../tensor/operations';
import { sigmoid } from '../../tensor/softmax';
import { Weights } from '../../tensor/weights';
import { ACTIVATION_TIMES, compressed, type Picture, PICTURE_FRAMES, SEMITONE_ROWS } from './attacks';
import { PITCHES } from './wavelet';

const PARTIALS = [0, 12, 19, 24, 28, 31, 34, 36];
/** The notes that have this pitch as a partial, those notes' other partials, and the neighbours of its own. */
const RIVALS = [-28, -24, -19, -12, -7, -5, 4, 5, 7, 16, -2, -1, 1, 2, 11, 13, 18, 20];
const OFFSETS = [...PARTIALS, ...RIVALS];
const ACTIVATION_OFFSETS = [-19, -12, -1, 0, 1, 12];
const MOMENTS = PICTURE_FRAMES.length;
const USED_INPUTS = (OFFSETS.length + 1) * MOMENTS + ACTIVATION_OFFSETS.length * ACTIVATION_TIMES.length + 1;
export const INPUTS = Math.ceil(USED_INPUTS / PANEL) * PANEL;
const WIDTHS = [INPUTS, 96, 48, PANEL];
/** Brings compressed levels to about zero mean and unit deviation. */
const LEVEL = { mean: 1, deviation: 1.2 };

/** Writes the network's input for each of `keys`, which count semitones from A0. */
export function writeInputs(
  { levels, activations }: Picture,
  keys: readonly number[],
  into: Float32Array,
): void {
  const logs = levels.map((share) => (compressed(share) - LEVEL.mean) / LEVEL.deviation);
  const silence = -LEVEL.mean / LEVEL.deviation;
  const overall = PICTURE_FRAMES.map(
    (_, moment) =>
      logs.subarray(moment * SEMITONE_ROWS, (moment + 1) * SEMITONE_ROWS).reduce((a, b) => a + b) /
      SEMITONE_ROWS,
  );
  const notes = activations.length / ACTIVATION_TIMES.length;
  for (const [index, key] of keys.entries()) {
    let at = index * INPUTS;
    for (const offset of OFFSETS) {
      const row = key + offset;
      const within = row >= 0 && row < SEMITONE_ROWS;
      for (let moment = 0; moment < MOMENTS; moment++)
        into[at++] = within ? logs[moment * SEMITONE_ROWS + row] : silence;
    }
    for (const offset of ACTIVATION_OFFSETS) {
      const note = key + offset;
      for (let moment = 0; moment < ACTIVATION_TIMES.length; moment++)
        into[at++] = note >= 0 && note < notes ? 2 * Math.sqrt(activations[moment * notes + note]) : 0;
    }
    into.set(overall, at);
    into[at + MOMENTS] = (4 * key) / PITCHES - 2;
  }
}

const ALL_KEYS = Array.from({ length: PITCHES }, (_, key) => key);

export class Proposer {
  readonly weights = new Weights(new Graph());
  private readonly layers: Dense[] = WIDTHS.slice(1).map((width, layer) =>
    this.weights.dense(`proposer.${layer}`, WIDTHS[layer], width),
  );

  /** One row for each row of `inputs`, whose first column is the log odds that the note begins here. */
  forward(inputs: Float32Array): Tensor {
    const { graph } = this.weights;
    return this.layers.reduce(
      (x, layer, index) => dense(graph, index === 0 ? x : relu(graph, x), layer),
      graph.constant(inputs, INPUTS),
    );
  }

  /** The probability that each of the piano's keys is struck. */
  probabilities(picture: Picture): number[] {
    const { graph } = this.weights;
    const inputs = new Float32Array(PITCHES * INPUTS);
    writeInputs(picture, ALL_KEYS, inputs);
    return graph.infer(() => {
      const logits = graph.values(this.forward(inputs));
      return ALL_KEYS.map((key) => sigmoid(logits[key * PANEL]));
    });
  }
}
