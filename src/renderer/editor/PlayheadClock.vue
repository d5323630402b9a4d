<script setup lang="ts">
/** A component of its own, so that nothing else renders again while the playhead runs. */
import { clock } from '../ui/format';
import { useSession } from './session';

const { player, duration } = useSession();
const { playhead } = player;
</script>

<template>
  <span class="clock">
    <span role="timer" aria-label="Playhead">{{ clock(playhead, 2) }}</span>
    <span class="soft"> / {{ clock(duration) }}</span>
  </span>
</template>

<style scoped>
.clock {
  padding: 0 0.3rem;
  white-space: nowrap;
}
[role='timer'] {
  font-size: 1.1rem;
  font-weight: 600;
}
</style>
