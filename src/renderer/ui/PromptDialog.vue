<script setup lang="ts">
/** Asks for one line of text. A refusal is shown under the field, and keeps the text. */
import { ref, useId } from 'vue';
import AppDialog from './AppDialog.vue';
import { closeDialog } from './dialogs';
import { messageOf } from './notices';

const props = defineProps<{
  title: string;
  label: string;
  initial?: string;
  hint?: string;
  action: string;
  /** Throws to refuse the text. */
  accept: (text: string) => unknown;
}>();

const text = ref(props.initial ?? '');
const problem = ref('');
const hintId = useId();

async function submit(): Promise<void> {
  try {
    await props.accept(text.value.trim());
    closeDialog();
  } catch (error) {
    problem.value = messageOf(error);
  }
}
</script>

<template>
  <AppDialog :title="title" @submit="submit">
    <label class="field">
      <span>{{ label }}</span>
      <input v-model="text" autofocus maxlength="1000" :aria-describedby="hintId" @input="problem = ''" />
    </label>
    <p v-if="problem" :id="hintId" class="problem" role="alert">{{ problem }}</p>
    <p v-else-if="hint" :id="hintId" class="soft">{{ hint }}</p>
    <template #actions>
      <button type="button" @click="closeDialog">Cancel</button>
      <button type="submit" class="primary">{{ action }}</button>
    </template>
  </AppDialog>
</template>
