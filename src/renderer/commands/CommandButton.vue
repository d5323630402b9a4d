<script setup lang="ts">
/** A button for a command of the table, which gives it its name, its key and its state. */
import { type Component, computed } from 'vue';
import { type CommandId, commandWithId } from '../../contract/commands';
import { isChecked, isEnabled, runCommand, shownKeys } from './registry';

const { command: id, icon = undefined } = defineProps<{ command: CommandId; icon?: Component }>();

const command = computed(() => commandWithId(id));
const enabled = computed(() => command.value !== undefined && isEnabled(command.value));
const checked = computed(() => isChecked(id));
const tip = computed(() =>
  [command.value?.title, ...shownKeys(id).map((key) => `(${key})`)].slice(0, 2).join(' '),
);
</script>

<template>
  <button
    type="button"
    :class="{ 'quiet icon': !$slots.default }"
    :title="tip"
    :aria-label="$slots.default ? undefined : command?.title"
    :aria-pressed="checked"
    :disabled="!enabled"
    @mousedown.prevent
    @click="runCommand(id)"
  >
    <component :is="icon" v-if="icon" />
    <slot />
  </button>
</template>
