/** How labels are written in the window. What is stored is always Harte. */
import type { Settings } from '../../contract/settings';
import { formatLeadSheet, plainSigns } from '../../music/lead-sheet';
import { attempt, InputError } from '../../music/input-error';
import { formatRoman } from '../../music/roman';
import type { Labelled } from '../../music/span';
import { middleOf, segmentAt } from '../../music/timeline/lookup';
import { readTypedChord } from '../../music/typed-chord';
import { useApp } from '../stores/app';
import { useSession } from './session';

type Notation = Settings['labelStyle'];

export function shownLabel(label: string, notation: Notation, key: string): string {
  if (notation === 'harte') return label;
  return notation === 'roman' ? formatRoman(label, key) : formatLeadSheet(label);
}

/** A label as text to edit. It reads back as the same label, so committing it untouched only confirms it. */
export function typedForm(label: string, notation: Notation): string {
  const symbol = plainSigns(formatLeadSheet(label));
  const reading = attempt(() => readTypedChord(symbol));
  return notation === 'harte' || reading instanceof InputError || reading.label !== label ? label : symbol;
}

/** Names a chord of the open recording in the chosen notation, and in the key at its place. */
export function useChordNames(): (chord: Labelled) => string {
  const { document } = useSession();
  const app = useApp();
  return (chord) =>
    shownLabel(
      chord.label,
      app.settings.labelStyle,
      segmentAt(document.timeline.value.keys, middleOf(chord)).label,
    );
}
