<script setup lang="ts">
import { onMounted } from 'vue';
import { globalActions } from './commands/global';
import { useCommandInput } from './commands/input';
import { provideCommands } from './commands/registry';
import CorpusRoot from './corpus/CorpusRoot.vue';
import EditorPane from './editor/EditorPane.vue';
import DropTarget from './library/DropTarget.vue';
import LibraryPanel from './library/LibraryPanel.vue';
import WelcomeScreen from './library/WelcomeScreen.vue';
import { useApp } from './stores/app';
import { dialog } from './ui/dialogs';
import NoticeList from './ui/NoticeList.vue';

const app = useApp();

provideCommands(globalActions());
useCommandInput();
onMounted(app.start);
</script>

<template>
  <div class="window">
    <template v-if="app.project">
      <LibraryPanel />
      <EditorPane />
    </template>
    <WelcomeScreen v-else-if="app.started" />
  </div>
  <CorpusRoot v-if="app.project" :key="app.opening" />
  <component :is="dialog.component" v-if="dialog" v-bind="dialog.props" />
  <NoticeList />
  <DropTarget />
</template>

<style scoped>
.window {
  display: flex;
  height: 100vh;
}
</style>
