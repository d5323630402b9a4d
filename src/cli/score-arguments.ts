/** Parsers of the option values of `continuo score`. What they refuse is a wrong call. */
import { InvalidArgumentError } from 'commander';

export function seconds(text: string): number {
  const value = Number(text);
  if (text.trim() === '' || !Number.isFinite(value) || value < 0)
    throw new InvalidArgumentError('It must be a number of seconds, 0 or more.');
  return value;
}

export function oneOf(choices: readonly number[]): (text: string) => number {
  return (text) => {
    if (!choices.map(String).includes(text))
      throw new InvalidArgumentError(`It must be one of ${choices.join(', ')}.`);
    return Number(text);
  };
}
