import { expect, test } from 'vitest';
import { COMMANDS } from '../../../src/contract/commands';
import { CHORD_LETTERS, keyMap, namesOf, rebound, shownKey } from '../../../src/renderer/commands/keys';

function commandFor(key: string, code: string, held: string, bindings = {}) {
  const [ctrlKey, metaKey, altKey, shiftKey] = ['ctrl', 'meta', 'alt', 'shift'].map((name) =>
    held.includes(name),
  );
  const names = namesOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }, held.includes('mac'));
  return names.map((name) => keyMap(bindings).get(name)?.id).find(Boolean);
}

test('no id or default key is used twice, and none takes a letter that starts a chord', () => {
  const keys = COMMANDS.flatMap((command) => command.keys ?? []);
  for (const names of [keys, COMMANDS.map(({ id }) => id)])
    expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
  expect(keys.filter((key) => CHORD_LETTERS.test(key))).toEqual([]);
});

test.each([
  ['US', 'v', 'KeyV', '', 'confirm'],
  ['Caps Lock', 'V', 'KeyV', '', 'confirm'],
  ['US', '?', 'Slash', 'shift', 'key-help'],
  ['US', 'Z', 'KeyZ', 'ctrl shift', 'redo'],
  ['US', '!', 'Digit1', 'shift', undefined],
  ['Dvorak', 's', 'Semicolon', '', 'split'],
  ['German', 'z', 'KeyY', 'ctrl', 'undo'],
  ['German, AltGr on Windows', '[', 'Digit8', 'ctrl alt', 'slower'],
  ['German, macOS', '[', 'Digit5', 'mac alt', 'slower'],
  ['French', '1', 'Digit1', 'shift', 'take-1'],
  ['French', '&', 'Digit1', '', 'take-1'],
  ['French', '-', 'Digit6', '', 'zoom-out'],
  ['French', ',', 'KeyM', '', 'step-back'],
  ['French', ';', 'Comma', '', undefined],
  ['Russian', 'м', 'KeyV', '', 'confirm'],
  ['Russian', 'я', 'KeyZ', 'ctrl', 'undo'],
  ['macOS', '¡', 'Digit1', 'mac alt', 'hear-1'],
  ['macOS', 'z', 'KeyZ', 'mac meta', 'undo'],
  ['macOS', 'z', 'KeyZ', 'mac ctrl', undefined],
])('%s: %s at %s with "%s" is %s', (_, key, code, held, expected) =>
  expect(commandFor(key, code, held)).toBe(expected),
);

test('a key that is given to one command is taken from the other', () => {
  const bindings = rebound({}, 'confirm', 'S');
  expect([commandFor('s', 'KeyS', '', bindings), commandFor('v', 'KeyV', '', bindings)]).toEqual([
    'confirm',
    undefined,
  ]);
  expect(bindings.split).toEqual([]);
});

test('keys are shown as each platform writes them', () => {
  expect([false, true].map((isMac) => shownKey('Mod+Shift+ArrowUp', isMac))).toEqual(['Ctrl+Shift+↑', '⌘⇧↑']);
});
