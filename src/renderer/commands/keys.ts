/** From key presses to the names that the command table uses, and from those to what a person reads. */
import { type Command, type CommandId, COMMANDS, type KeyBindings, keysOf } from '../../contract/commands';

export interface KeyPress {
  readonly key: string;
  readonly code: string;
  readonly ctrlKey: boolean;
  readonly metaKey: boolean;
  readonly altKey: boolean;
  readonly shiftKey: boolean;
}

/** These start a chord, unless they are bound to a command. */
export const CHORD_LETTERS = /^(Shift\+)?[A-GNX]$/;

const MODIFIER_KEYS = ['Control', 'Shift', 'Alt', 'AltGraph', 'Meta', 'CapsLock'];
const SHOWN: Readonly<Record<string, string>> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  PageUp: 'Page Up',
  PageDown: 'Page Down',
  Escape: 'Esc',
};

/**
 * The names that a press may have, likeliest first. The character comes first, so that `[` is `[` on any
 * layout, whatever Shift or AltGr it took. The key's place stands in where the character cannot be bound:
 * Option+1 types `¡` on macOS, and a Cyrillic layout has no Latin letters.
 */
export function namesOf(press: KeyPress, isMac: boolean): string[] {
  if (MODIFIER_KEYS.includes(press.key)) return [];
  const isSymbol = press.key.length === 1 && !/[\p{L} ]/u.test(press.key);
  const mod = isMac ? press.metaKey : press.ctrlKey;
  if (isMac ? press.ctrlKey : press.metaKey) return [];
  const held = `${mod ? 'Mod+' : ''}${press.altKey ? 'Alt+' : ''}`;
  const shift = press.shiftKey ? 'Shift+' : '';
  const key = press.key === ' ' ? 'Space' : press.key.length === 1 ? press.key.toUpperCase() : press.key;
  const names = [`${held}${isSymbol ? '' : shift}${key}`];

  const place = /^(?:Key|Digit)(\w)$/.exec(press.code)?.[1];
  const isPlain = /^[ -~]$/.test(press.key);
  // Windows reports AltGr as Ctrl and Alt, and macOS reaches symbols through Option.
  if (isSymbol && press.altKey && (isMac || mod)) names.push(key);
  const isDigitRow = press.code.startsWith('Digit') && !press.shiftKey;
  if (place && (!isPlain || isDigitRow)) names.push(`${held}${shift}${place}`);
  return names;
}

export function keyMap(bindings: KeyBindings): Map<string, Command<CommandId>> {
  return new Map(
    COMMANDS.flatMap((command) => keysOf(command, bindings).map((key) => [key, command] as const)),
  );
}

/** Gives `key` to a command in place of its own, and takes it from any other that has it. */
export function rebound(bindings: KeyBindings, id: CommandId, key: string): Record<string, string[]> {
  const next = Object.fromEntries(Object.entries(bindings).map(([name, keys = []]) => [name, [...keys]]));
  const holder = keyMap(bindings).get(key);
  if (holder) next[holder.id] = keysOf(holder, bindings).filter((other) => other !== key);
  return { ...next, [id]: [key] };
}

export function shownKey(name: string, isMac: boolean): string {
  const text = name.replace(/[A-Za-z]{2,}$/, (key) => SHOWN[key] ?? key);
  if (!isMac) return text.replace('Mod+', 'Ctrl+');
  return text.replace('Mod+', '⌘').replace('Alt+', '⌥').replace('Shift+', '⇧');
}
