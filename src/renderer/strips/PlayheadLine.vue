<script setup lang="ts">
/** The playhead, in a parent that spans `span`. It moves on the compositor, and repaints nothing. */
import { computed } from 'vue';
import { lengthOf, type Span } from '../../music/span';
import { useSession } from '../editor/session';

/** Finer than any screen, and coarse enough that a line which barely moves is not touched every frame. */
const PLACES = 8000;

const { span } = defineProps<{ span: Span }>();
const { playhead } = useSession().player;

const share = computed(() => {
  const exact = Math.max(-1, Math.min((playhead.value - span.start) / lengthOf(span), 2));
  return Math.round(exact * PLACES) / PLACES;
});
</script>

<template>
  <div class="playhead" :style="{ translate: `${share * 100}cqw` }" />
</template>

<style scoped>
.playhead {
  position: absolute;
  inset: 0 auto 0 -1px;
  width: 2px;
  background: var(--playhead);
  pointer-events: none;
  will-change: translate;
}
</style>
