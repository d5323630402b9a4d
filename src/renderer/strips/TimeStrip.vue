<script setup lang="ts">
/** One row on the shared time axis: its name in the gutter, and a canvas or the slot beside it. */
import type { Painter } from './painter';
import StripCanvas from './StripCanvas.vue';

const { grow = 0, draw = undefined } = defineProps<{
  name: string;
  /** The least height, in rem. */
  height: number;
  /** Its share of any height that is left over. */
  grow?: number;
  draw?: (painter: Painter) => void;
}>();
</script>

<template>
  <div class="strip" role="group" :aria-label="name" :style="{ flex: `${grow} 0 ${height}rem` }">
    <div class="gutter" @pointerdown.stop>
      <slot name="gutter">
        <span class="name clipped" :title="name">{{ name }}</span>
      </slot>
    </div>
    <div class="track">
      <StripCanvas v-if="draw" :draw="draw" />
      <slot />
    </div>
  </div>
</template>

<style scoped>
.strip {
  display: flex;
  min-height: 0;
  border-bottom: 1px solid var(--line);
}
.gutter {
  position: relative;
  display: flex;
  flex: 0 0 var(--gutter);
  align-items: center;
  min-width: 0;
  border-right: 1px solid var(--line);
  background: var(--window);
  color: var(--text-soft);
  cursor: default;
  font-size: 0.85rem;
}
.name {
  padding-left: 0.6rem;
}
.track {
  position: relative;
  flex: 1;
  min-width: 0;
  overflow: hidden;
}
</style>
