/** Where in a user's input a fault lies. Lines count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** A fault in what the user gave us, worded for the user. Any other error is a bug of ours. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    const where = [place.file, place.line === undefined ? undefined : `line ${place.line}`].filter(Boolean);
    super(where.length > 0 ? `${where.join(', ')}: ${reason}` : reason);
  }

  /** The same fault, with the parts of its place that were not yet known. */
  at(place: Place): InputError {
    return new InputError(this.reason, { ...place, ...this.place });
  }
}
