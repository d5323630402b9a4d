/**
 * The hierarchical Pitman-Yor language model, as Chinese restaurants (Itoyama et al., equation 10).
 *
 * Level 0 has one restaurant, and level n has one for each history of n symbols. Each table sends one
 * customer to the restaurant whose history lacks the oldest symbol. An n-gram is a number in base `symbols`,
 * with the oldest symbol first.
 */
import type { Random } from '../random';
import { sampleBeta, sampleGamma } from './sampling';

/** What prediction needs of one level. `customers` and `tables` are indexed by n-gram. */
export interface Level {
  readonly discount: number;
  readonly strength: number;
  readonly customers: Float32Array;
  readonly tables: Float32Array;
}

/** The probability of each n-gram's last symbol after its history, under the deepest level. */
export function predictive(levels: readonly Level[], symbols: number): Float64Array {
  let shorter = new Float64Array(symbols).fill(1 / symbols);
  for (const { discount, strength, customers, tables } of levels) {
    const probabilities = new Float64Array(customers.length);
    for (let first = 0; first < customers.length; first += symbols) {
      let [allCustomers, allTables] = [0, 0];
      for (let gram = first; gram < first + symbols; gram++) {
        allCustomers += customers[gram];
        allTables += tables[gram];
      }
      for (let gram = first; gram < first + symbols; gram++) {
        const backedOff = (strength + discount * allTables) * shorter[gram % shorter.length];
        probabilities[gram] =
          (customers[gram] - discount * tables[gram] + backedOff) / (strength + allCustomers);
      }
    }
    shorter = probabilities;
  }
  return shorter;
}

/** The restaurants of one level, with the size of every table. */
class Floor implements Level {
  discount = 0.5;
  strength = 1;
  readonly customers: Float32Array;
  readonly tables: Float32Array;
  readonly customersByHistory: Int32Array;
  readonly tablesByHistory: Int32Array;
  readonly seating = new Map<number, number[]>();

  constructor(histories: number, symbols: number) {
    this.customers = new Float32Array(histories * symbols);
    this.tables = new Float32Array(histories * symbols);
    this.customersByHistory = new Int32Array(histories);
    this.tablesByHistory = new Int32Array(histories);
  }
}

/** A Gibbs sampler over the seating and over each level's discount and strength. */
export class PitmanYorSampler {
  private readonly floors: Floor[];

  /** `counts` says how often each n-gram of length `order` was seen. */
  constructor(
    private readonly counts: Float32Array,
    private readonly symbols: number,
    order: number,
    private readonly random: Random,
  ) {
    this.floors = Array.from({ length: order }, (_, depth) => new Floor(symbols ** depth, symbols));
    this.forEachCustomer((gram) => this.seat(order - 1, gram));
  }

  get levels(): readonly Level[] {
    return this.floors;
  }

  /** Takes each customer from its table in turn, and seats it again. */
  resampleSeating(): void {
    const deepest = this.floors.length - 1;
    this.forEachCustomer((gram) => {
      this.unseat(deepest, gram);
      this.seat(deepest, gram);
    });
  }

  /** By Teh's auxiliary variables, with discount ~ Beta(1, 1) and strength ~ Gamma(1, 1). */
  resampleHyperparameters(): void {
    const { random } = this;
    for (const floor of this.floors) {
      const { discount, strength } = floor;
      let [forDiscount, againstDiscount, shape, rate] = [1, 1, 1, 1];
      floor.customersByHistory.forEach((customers, history) => {
        if (customers < 2) return;
        rate -= Math.log(sampleBeta(strength + 1, customers - 1, random));
        for (let table = 1; table < floor.tablesByHistory[history]; table++) {
          if (random.next() < strength / (strength + discount * table)) shape++;
          else forDiscount++;
        }
      });
      for (const size of [...floor.seating.values()].flat()) {
        for (let earlier = 1; earlier < size; earlier++) {
          if (random.next() >= (earlier - 1) / (earlier - discount)) againstDiscount++;
        }
      }
      floor.discount = sampleBeta(forDiscount, againstDiscount, random);
      floor.strength = sampleGamma(shape, random) / rate;
    }
  }

  private forEachCustomer(visit: (gram: number) => void): void {
    this.counts.forEach((count, gram) => {
      for (let customer = 0; customer < count; customer++) visit(gram);
    });
  }

  /** The n-gram one level up, which lacks the oldest symbol. */
  private shortened(depth: number, gram: number): number {
    return gram % this.floors[depth].customersByHistory.length;
  }

  private newTableWeight(depth: number, gram: number): number {
    const floor = this.floors[depth];
    const tables = floor.tablesByHistory[Math.floor(gram / this.symbols)];
    return (
      (floor.strength + floor.discount * tables) * this.probability(depth - 1, this.shortened(depth, gram))
    );
  }

  private probability(depth: number, gram: number): number {
    if (depth < 0) return 1 / this.symbols;
    const floor = this.floors[depth];
    const seated = floor.customers[gram] - floor.discount * floor.tables[gram];
    const customers = floor.customersByHistory[Math.floor(gram / this.symbols)];
    return (seated + this.newTableWeight(depth, gram)) / (floor.strength + customers);
  }

  private seat(depth: number, gram: number): void {
    const floor = this.floors[depth];
    const sizes = floor.seating.get(gram) ?? [];
    const seated = floor.customers[gram] - floor.discount * sizes.length;
    let draw = this.random.next() * (seated + this.newTableWeight(depth, gram));
    let table = 0;
    while (table < sizes.length && (draw -= sizes[table] - floor.discount) >= 0) table++;
    const opens = table === sizes.length;
    if (opens) floor.seating.set(gram, sizes);
    sizes[table] = opens ? 1 : sizes[table] + 1;
    this.tally(floor, gram, 1, opens ? 1 : 0);
    if (opens && depth > 0) this.seat(depth - 1, this.shortened(depth, gram));
  }

  private unseat(depth: number, gram: number): void {
    const floor = this.floors[depth];
    const sizes = floor.seating.get(gram) as number[];
    let draw = this.random.below(floor.customers[gram]);
    let table = 0;
    while ((draw -= sizes[table]) >= 0) table++;
    const closes = --sizes[table] === 0;
    if (closes) sizes.splice(table, 1);
    this.tally(floor, gram, -1, closes ? -1 : 0);
    if (closes && depth > 0) this.unseat(depth - 1, this.shortened(depth, gram));
  }

  private tally(floor: Floor, gram: number, customers: number, tables: number): void {
    const history = Math.floor(gram / this.symbols);
    floor.customers[gram] += customers;
    floor.customersByHistory[history] += customers;
    floor.tables[gram] += tables;
    floor.tablesByHistory[history] += tables;
  }
}
