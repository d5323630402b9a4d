<script setup lang="ts">
import { Check, CircleAlert, Ellipsis } from '@lucide/vue';
import { useSaving } from '../stores/saving';

const LOOKS = {
  saved: { icon: Check, text: 'Saved' },
  saving: { icon: Ellipsis, text: 'Saving' },
  failed: { icon: CircleAlert, text: 'Not saved' },
};

const saving = useSaving();
</script>

<template>
  <span class="state row" :class="saving.state === 'failed' ? 'problem' : 'soft'" data-testid="save-state">
    <component :is="LOOKS[saving.state].icon" />{{ LOOKS[saving.state].text }}
  </span>
</template>

<style scoped>
.state {
  flex: none;
  min-width: 5.2rem;
  gap: 0.3rem;
}
</style>
