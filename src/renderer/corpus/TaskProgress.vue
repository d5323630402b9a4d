<script setup lang="ts">
/** A task's progress inside a dialog, which hides the list of tasks. Nothing while none of its kinds runs. */
import { X } from '@lucide/vue';
import { computed } from 'vue';
import { request } from '../bridge';
import { useApp } from '../stores/app';
import { clock } from '../ui/format';

const { kinds } = defineProps<{ kinds: readonly string[] }>();
const app = useApp();
const tasks = computed(() => app.tasks.filter(({ kind }) => kinds.includes(kind)));
</script>

<template>
  <div v-for="{ id, title, fraction, stage, secondsLeft } in tasks" :key="id" class="row">
    <div class="grow field">
      <p class="row">
        <span class="clipped">{{ title }}</span>
        <span class="grow clipped soft">{{ stage }}</span>
        <span v-if="secondsLeft !== null" class="soft">{{ clock(secondsLeft) }} left</span>
      </p>
      <progress :aria-label="title" :value="fraction" />
    </div>
    <button type="button" @click="request('task.cancel', { task: id })"><X />Cancel</button>
  </div>
</template>

<style scoped>
div.row {
  gap: 1.2rem;
}
</style>
