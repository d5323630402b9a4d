import { group } from './command';

/** Commands for the project and the application as a whole. */
export const APP_COMMANDS = [
  ...group({ menu: 'File', group: 0, runsIn: 'main' }, [
    ['open-folder', 'Open Folder…', 'Mod+O'],
    ['open-sample', 'Open the Sample Song'],
  ]),
];
