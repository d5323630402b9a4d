<script setup lang="ts">
/** A box over a span of time, in a parent as wide as the axis. Moving it repaints no canvas. */
import { computed } from 'vue';
import type { Span } from '../../music/span';
import { useSession } from '../editor/session';

/** The share of the view by which the box may stand outside it, which hides its border there. */
const OVERHANG = 0.02;

const { span } = defineProps<{ span: Span }>();
const { viewport } = useSession();

const style = computed(() => {
  const [left, right] = [span.start, span.end].map((time) =>
    Math.max(-OVERHANG, Math.min(viewport.shareOf(time), 1 + OVERHANG)),
  );
  return { left: `${left * 100}%`, width: `${(right - left) * 100}%` };
});
</script>

<template>
  <div class="mark" :style="style" />
</template>

<style scoped>
.mark {
  position: absolute;
  pointer-events: none;
}
</style>
