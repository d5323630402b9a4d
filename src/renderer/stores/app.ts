import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { Task } from '../../contract/requests/app';
import type { ProjectInfo } from '../../contract/requests/project';
import { DEFAULT_SETTINGS, type Settings } from '../../contract/settings';
import { onEvent, request } from '../bridge';
import { notify } from '../ui/notices';

/** What the main process says of the application as a whole. */
export const useApp = defineStore('app', () => {
  const started = shallowRef(false);
  const platform = shallowRef('');
  const version = shallowRef('');
  const settings = shallowRef(DEFAULT_SETTINGS);
  const recent = shallowRef<readonly string[]>([]);
  const tasks = shallowRef<readonly Task[]>([]);
  const project = shallowRef<ProjectInfo | null>(null);
  /** Goes up whenever a project is opened or closed, which makes every recording's id void. */
  const opening = shallowRef(0);
  const isMac = computed(() => platform.value === 'darwin');

  function enter(opened: ProjectInfo | null): void {
    project.value = opened;
    opening.value++;
  }

  onEvent('project.opened', enter);
  onEvent('project.changed', (changed) => (project.value = changed));
  onEvent('app.recentChanged', (folders) => (recent.value = folders));
  onEvent('tasks.changed', (running) => (tasks.value = running));
  onEvent('app.notice', ({ level, text }) => notify(text, level === 'error' ? 'problem' : level));

  async function start(): Promise<void> {
    const state = await request('app.start', undefined);
    platform.value = state.platform;
    version.value = state.version;
    settings.value = state.settings;
    recent.value = state.recent;
    tasks.value = state.tasks;
    enter(state.project);
    started.value = true;
  }

  async function configure(change: Partial<Settings>): Promise<void> {
    settings.value = { ...settings.value, ...change };
    await request('settings.update', change);
  }

  return { started, isMac, version, settings, recent, tasks, project, opening, start, configure };
});
