<script setup lang="ts">
/** Time, bars and beats. A beat's tick can be dragged. */
import { computed, ref } from 'vue';
import { barNumbers, hasGrid, nearestBeat, withBeatAt } from '../../music/timeline/grid';
import { useSession } from '../editor/session';
import type { Painter } from './painter';
import { dragEdit, useAxis } from './pointer';
import { drawRuler } from './ruler';
import TimeStrip from './TimeStrip.vue';

const session = useSession();
const axis = useAxis();
const beats = computed(() => session.document.timeline.value.beats);
const bars = computed(() => barNumbers(beats.value));
const isOverBeat = ref(false);

function draw(painter: Painter): void {
  drawRuler(painter, beats.value, bars.value);
}

function beatAt(event: PointerEvent): number | undefined {
  const index = nearestBeat(beats.value, axis.timeAt(event));
  return hasGrid(beats.value) && axis.reaches(event, beats.value[index].time) ? index : undefined;
}

function grab(down: PointerEvent): void {
  const grid = beats.value;
  const index = down.button === 0 ? beatAt(down) : undefined;
  if (index === undefined) return;
  dragEdit(
    session,
    down,
    (event) => ({ beats: withBeatAt(grid, index, axis.timeAt(event)) }),
    (moved) => session.document.commit('Move Beat', moved),
    grid[index].time,
  );
}
</script>

<template>
  <TimeStrip :name="hasGrid(beats) ? 'Bars' : 'Time'" :height="hasGrid(beats) ? 2.7 : 1.8" :draw="draw">
    <div
      class="ticks"
      :class="{ isOverBeat }"
      @pointermove="isOverBeat = beatAt($event) !== undefined"
      @pointerdown="grab"
    />
  </TimeStrip>
</template>

<style scoped>
.ticks {
  position: absolute;
  inset: 50% 0 0;
}
.isOverBeat {
  cursor: ew-resize;
}
</style>
