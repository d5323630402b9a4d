import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { Failure, isCancellation } from '../contract/message';
import './styles/theme.css';
import './styles/controls.css';
import App from './App.vue';
import { report } from './ui/notices';

const LONGEST_LOG_ENTRY = 20_000;

/** Whatever no caller dealt with is shown. A `Failure` is already in the log. */
function onError(error: unknown): void {
  report(error);
  if (error instanceof Failure || isCancellation(error)) return;
  const text = (error instanceof Error && error.stack) || String(error);
  void window.continuo.request('app.logError', { text: text.slice(0, LONGEST_LOG_ENTRY) });
}

window.addEventListener('error', ({ error }) => error && onError(error));
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  onError(event.reason);
});

const app = createApp(App).use(createPinia());
app.config.errorHandler = onError;
app.mount('#app');
