<script setup lang="ts">
import { onUnmounted } from 'vue';
import { provideCommands } from '../commands/registry';
import { useSession } from '../editor/session';
import { closeDialog, dialog, openDialog } from '../ui/dialogs';
import LayerLane from './layers/LayerLane.vue';
import { useLayers } from './layers/layers';
import LayersDialog from './layers/LayersDialog.vue';

const session = useSession();
const { all, shown, take, actions } = useLayers(session);

provideCommands({ ...actions, 'compare-layers': () => openDialog(LayersDialog, { session, layers: all }) });
onUnmounted(() => dialog.value?.component === LayersDialog && closeDialog());
</script>

<template>
  <LayerLane
    v-for="(layer, index) in shown"
    :key="layer.id"
    :layer="layer"
    :number="index + 1"
    @take="(span) => take(layer, span)"
  />
</template>
