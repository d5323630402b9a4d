import { z } from 'zod';
import { tuning } from '../values';

/** A recording's file, and the tuning that a person gave it. */
export const source = z.object({ path: z.string(), tuning: tuning.nullable() });
export type Source = z.infer<typeof source>;

/** `model` is the name of a shipped model, or the path of a model file. */
export const sourceAndModel = z.object({ source, model: z.string() });
