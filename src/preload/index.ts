import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { type Bridge, CHANNELS } from '../contract/bridge';

const listeners = new Set<{ name: string; listener: (payload: never) => void }>();

ipcRenderer.on(CHANNELS.event, (_event, name: string, payload: unknown) => {
  for (const entry of [...listeners]) if (entry.name === name) entry.listener(payload as never);
});

const bridge: Bridge = {
  request: (name, input) => ipcRenderer.invoke(CHANNELS.request, name, input),
  on(name, listener) {
    const entry = { name, listener };
    listeners.add(entry);
    return () => void listeners.delete(entry);
  },
  openDropped: (file) => ipcRenderer.invoke(CHANNELS.drop, webUtils.getPathForFile(file)),
};

contextBridge.exposeInMainWorld('continuo', bridge);
