<script setup lang="ts">
/** The recordings. Only the rows in view exist in the page. */
import { computed, ref, useTemplateRef, watch } from 'vue';
import { focusTimeline } from '../commands/registry';
import { useEditor } from '../stores/editor';
import { useLibrary } from '../stores/library';
import { palette } from '../strips/palette';
import { useSize } from '../ui/events';
import { stepRecording } from './actions';
import LibraryRow from './LibraryRow.vue';

/** In rem. */
const ROW_HEIGHT = 3.4;
const SPARE_ROWS = 4;

const library = useLibrary();
const editor = useEditor();
const list = useTemplateRef('list');
const size = useSize(list);
const scrolled = ref(0);

const rowHeight = computed(() => Math.round(ROW_HEIGHT * palette.value.rem));
const first = computed(() => Math.max(0, Math.floor(scrolled.value / rowHeight.value) - SPARE_ROWS));
const shown = computed(() =>
  library.order.slice(
    first.value,
    first.value + Math.ceil(size.value.height / rowHeight.value) + 2 * SPARE_ROWS,
  ),
);

watch(
  [() => editor.current, size],
  ([current, { height }]) => {
    if (!list.value || current === undefined || height === 0) return;
    const top = library.order.indexOf(current) * rowHeight.value;
    list.value.scrollTop = Math.min(Math.max(list.value.scrollTop, top + rowHeight.value - height), top);
  },
  { flush: 'post' },
);

async function choose(recording: number): Promise<void> {
  (document.activeElement as HTMLElement | null)?.blur();
  focusTimeline();
  await editor.open(recording);
}
</script>

<template>
  <div
    ref="list"
    class="list"
    role="listbox"
    aria-label="Recordings"
    tabindex="0"
    :aria-activedescendant="`recording-${editor.current}`"
    @scroll="scrolled = list?.scrollTop ?? 0"
    @mousedown.prevent
    @keydown.up.prevent="stepRecording(-1)"
    @keydown.down.prevent="stepRecording(1)"
    @keydown.enter.prevent="focusTimeline"
  >
    <div :style="{ height: `${library.order.length * rowHeight}px`, paddingTop: `${first * rowHeight}px` }">
      <LibraryRow
        v-for="(recording, index) in shown"
        :id="`recording-${recording}`"
        :key="recording"
        :recording="recording"
        :style="{ height: `${rowHeight}px` }"
        :aria-selected="recording === editor.current"
        :aria-posinset="first + index + 1"
        :aria-setsize="library.order.length"
        @click="choose(recording)"
      />
    </div>
    <p v-if="library.order.length === 0 && library.filter" class="soft">No name matches.</p>
  </div>
</template>

<style scoped>
.list {
  flex: 1;
  padding: 0 0.5rem;
  overflow: hidden auto;
  contain: strict;
  outline-offset: -2px;
  overflow-anchor: none;
}
p {
  padding: 0.6rem;
}
</style>
