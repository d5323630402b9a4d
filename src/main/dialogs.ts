/** The system's own dialogs. Every path that Continuo reads or writes for the page comes from one of them. */
import { type BrowserWindow, dialog, type OpenDialogOptions, type SaveDialogOptions } from 'electron';

export class Dialogs {
  constructor(private readonly parent: () => BrowserWindow) {}

  /** Empty when the dialog is cancelled. */
  async open(options: OpenDialogOptions): Promise<string[]> {
    return (await dialog.showOpenDialog(this.parent(), options)).filePaths;
  }

  async chooseFolder(options: Omit<OpenDialogOptions, 'properties'>): Promise<string | undefined> {
    return (await this.open({ ...options, properties: ['openDirectory', 'createDirectory'] })).at(0);
  }

  /** The dialog asks before an existing file is chosen. */
  async saveAs(options: SaveDialogOptions): Promise<string | undefined> {
    const properties: SaveDialogOptions['properties'] = ['showOverwriteConfirmation', 'createDirectory'];
    return (await dialog.showSaveDialog(this.parent(), { properties, ...options })).filePath || undefined;
  }

  /** Whether the button `action` was chosen over Cancel, which is the default. */
  async confirm(message: string, detail: string, action: string): Promise<boolean> {
    const buttons = [action, 'Cancel'];
    const options = { type: 'warning', message, detail, buttons, defaultId: 1, cancelId: 1 } as const;
    return (await dialog.showMessageBox(this.parent(), options)).response === 0;
  }
}
