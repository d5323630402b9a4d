/** Commands that do not need an open recording. */
import type { Settings } from '../../contract/settings';
import { request } from '../bridge';
import { redoEdit, undoEdit } from '../editor/actions/progress';
import SettingsDialog from '../settings/SettingsDialog.vue';
import { useApp } from '../stores/app';
import { useEditor } from '../stores/editor';
import { openDialog } from '../ui/dialogs';
import CommandPalette from './CommandPalette.vue';
import KeyHelp from './KeyHelp.vue';
import type { Action, Actions } from './registry';

export function globalActions(): Actions {
  const app = useApp();
  const editor = useEditor();

  function choice<Name extends keyof Settings>(name: Name, value: Settings[Name]): Action {
    return { run: () => app.configure({ [name]: value }), checked: () => app.settings[name] === value };
  }

  return {
    palette: () => openDialog(CommandPalette),
    'key-help': () => openDialog(KeyHelp),
    settings: () => openDialog(SettingsDialog),
    undo: () =>
      app.project?.step
        ? request('app.run', { command: 'undo-step' })
        : editor.session && undoEdit(editor.session),
    redo: () =>
      app.project?.undoneStep
        ? request('app.run', { command: 'redo-step' })
        : editor.session && redoEdit(editor.session),
    'toggle-spreading': {
      run: () => app.configure({ spreading: !app.settings.spreading }),
      checked: () => app.settings.spreading,
    },
    'snap-beat': choice('snap', 'beat'),
    'snap-half': choice('snap', 'half'),
    'snap-off': choice('snap', 'off'),
    'labels-lead-sheet': choice('labelStyle', 'lead-sheet'),
    'labels-harte': choice('labelStyle', 'harte'),
    'labels-roman': choice('labelStyle', 'roman'),
  };
}
