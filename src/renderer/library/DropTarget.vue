<script setup lang="ts">
/** A folder that is dropped anywhere on the window is opened. */
import { ref } from 'vue';
import { unwrap } from '../../contract/message';
import { onWindowEvent } from '../ui/events';

const isOver = ref(false);

onWindowEvent('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  isOver.value = true;
});
onWindowEvent('dragleave', ({ relatedTarget }) => (isOver.value &&= relatedTarget !== null));
onWindowEvent('drop', async (event) => {
  const file = event.dataTransfer?.files[0];
  isOver.value = false;
  if (!file) return;
  event.preventDefault();
  unwrap(await window.continuo.openDropped(file));
});
</script>

<template>
  <div v-if="isOver" class="target">Drop to open the folder</div>
</template>

<style scoped>
.target {
  position: fixed;
  z-index: 40;
  inset: 0.6rem;
  display: grid;
  place-content: center;
  border: 2px dashed var(--accent);
  border-radius: 1rem;
  background: color-mix(in srgb, var(--window) 90%, transparent);
  color: var(--accent);
  font-size: 1.6rem;
  font-weight: 600;
  pointer-events: none;
}
</style>
