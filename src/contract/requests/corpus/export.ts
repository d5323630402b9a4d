import { z } from 'zod';
import { FORMAT_NAMES } from '../../../formats/labels/label-formats';
import { VOCABULARIES } from '../../../music/vocabulary';
import { exchange } from '../../message';
import { id, list } from '../../values';

export const EXPORT_TASK = 'export';

export const exportOptions = z.object({
  formats: z.array(z.enum(FORMAT_NAMES)).min(1),
  vocabulary: z.enum(VOCABULARIES),
  copyAudio: z.boolean(),
});
export type ExportOptions = z.infer<typeof exportOptions>;

export const exportRequests = {
  /** Asks for the folder, and before anything in it is replaced. False when the person thinks better of it. */
  'export.run': exchange(exportOptions.extend({ recordings: list(id) }), z.boolean()),
};
