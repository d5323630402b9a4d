<script setup lang="ts">
/** Two octaves from C, with the chord's notes marked from its bass up. */
import { computed } from 'vue';
import { parseChord, pitchClassesOf } from '../../music/chord';
import { modulo, PITCH_NAMES, SEMITONES } from '../../music/pitch';

const OCTAVES = 2;
/** In the units of the drawing. */
const WHITE = { width: 10, height: 44 };
const BLACK = { width: 7, height: 27 };
const DOT_RISE = 6;

const { label } = defineProps<{ label: string }>();

const pitches = Array.from({ length: OCTAVES * SEMITONES }, (_, pitch) => pitch);
const isBlack = (pitch: number): boolean => PITCH_NAMES[modulo(pitch)].length > 1;
const whites = pitches.filter((pitch) => !isBlack(pitch));
/** White keys first, so that the black ones are drawn over them. */
const keys = [...whites, ...pitches.filter(isBlack)].map((pitch) => {
  const edge = whites.filter((white) => white < pitch).length * WHITE.width;
  return isBlack(pitch) ? { pitch, x: edge - BLACK.width / 2, ...BLACK } : { pitch, x: edge, ...WHITE };
});

const bass = computed(() => {
  const chord = parseChord(label);
  return chord.kind === 'chord' ? modulo(chord.root + chord.bass) : 0;
});
const pressed = computed(() =>
  pitchClassesOf(parseChord(label)).map((tone) => bass.value + modulo(tone - bass.value)),
);
</script>

<template>
  <svg :viewBox="`-0.5 -0.5 ${whites.length * WHITE.width + 1} ${WHITE.height + 1}`" aria-hidden="true">
    <g
      v-for="{ pitch, x, width, height } in keys"
      :key="pitch"
      :class="{ black: isBlack(pitch), pressed: pressed.includes(pitch) }"
    >
      <rect :x="x" :width="width" :height="height" rx="1.2" />
      <circle
        v-if="pressed.includes(pitch)"
        :class="{ bass: pitch === bass }"
        :cx="x + width / 2"
        :cy="height - DOT_RISE"
        r="2"
      />
    </g>
  </svg>
</template>

<style scoped>
svg {
  flex: none;
  width: 11.5rem;
}
rect {
  fill: light-dark(#fff, #cfd3dc);
  stroke: light-dark(#8b8e95, #1a1c21);
  stroke-width: 0.7;
}
.black rect {
  fill: #23262d;
}
.pressed rect {
  fill: light-dark(#86aeff, #5f92fa);
}
.black.pressed rect {
  fill: #2b5fd9;
}
circle {
  fill: #fff;
}
.bass {
  fill: #10162a;
}
</style>
