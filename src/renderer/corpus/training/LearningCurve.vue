<script setup lang="ts">
import { computed } from 'vue';
import type { CurvePoint } from '../../../contract/requests/corpus/models';

const DIGITS = 3;

const { curve } = defineProps<{ curve: readonly CurvePoint[] }>();

const range = computed(() => {
  const losses = curve.map(({ loss }) => loss);
  return { low: Math.min(...losses), high: Math.max(...losses) };
});
/** In a square of side 1, which the picture stretches. */
const line = computed(() => {
  const { low, high } = range.value;
  const heightOf = (loss: number): number => (high > low ? (high - loss) / (high - low) : 1 / 2);
  return curve.map(({ loss }, index) => `${index / (curve.length - 1)},${heightOf(loss)}`).join(' ');
});
</script>

<template>
  <figure class="field">
    <figcaption class="row">
      <span class="grow">Learning curve</span>
      <span v-if="curve.length > 1" class="soft small">
        Loss on the training recordings, to step {{ curve[curve.length - 1].step.toLocaleString('en') }}
      </span>
    </figcaption>
    <div class="framed">
      <template v-if="curve.length > 1">
        <div class="scale soft small">
          <span>{{ range.high.toPrecision(DIGITS) }}</span>
          <span>{{ range.low.toPrecision(DIGITS) }}</span>
        </div>
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" role="img" aria-label="Learning curve">
          <path d="M0 0H1M0 .5H1M0 1H1" />
          <polyline :points="line" />
        </svg>
      </template>
      <p v-else class="nothing">
        The curve appears with the first steps, for a recognizer that learns in steps.
      </p>
    </div>
  </figure>
</template>

<style scoped>
figure {
  margin: 0;
}
figcaption .grow {
  font-weight: 500;
}
.framed {
  display: flex;
  height: 9.5rem;
  padding: 1rem;
  overflow: hidden;
  gap: 0.6rem;
}
.scale {
  display: flex;
  flex-direction: column;
  justify-content: space-between;
  margin: -0.6rem 0;
}
svg {
  flex: 1;
  min-width: 0;
  overflow: visible;
  fill: none;
}
svg > * {
  vector-effect: non-scaling-stroke;
}
path {
  stroke: var(--line);
}
polyline {
  stroke: var(--accent);
  stroke-linejoin: round;
  stroke-width: 2;
}
</style>
