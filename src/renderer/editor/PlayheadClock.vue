<script setup lang="ts">
/** A component of its own, so that nothing else renders again while the playhead runs. */
import { computed } from 'vue';
import { clock } from '../ui/format';
import { useSession } from './session';

const { player, duration } = useSession();
/** While it runs, hundredths cannot be read, and would lay the page out again for every frame. */
const time = computed(() =>
  clock(player.isSounding ? Math.floor(player.playhead.value * 10) / 10 : player.playhead.value, 2),
);
</script>

<template>
  <span class="clock">
    <span role="timer" aria-label="Playhead">{{ time }}</span>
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
