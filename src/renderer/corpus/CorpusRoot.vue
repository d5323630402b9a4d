<script setup lang="ts">
/** The commands of the corpus, for as long as a project is open. */
import { onUnmounted } from 'vue';
import { provideCommands } from '../commands/registry';
import { closeDialog, dialog, openDialog } from '../ui/dialogs';
import './corpus.css';
import ExportDialog from './exchange/ExportDialog.vue';
import { offerFoundLabels } from './exchange/found-labels';
import ImportDialog from './exchange/ImportDialog.vue';
import ModelsDialog from './models/ModelsDialog.vue';
import RetrainDialog from './training/RetrainDialog.vue';
import CorpusDialog from './view/CorpusDialog.vue';
import { useSearch } from './view/search';

const DIALOGS: unknown[] = [ImportDialog, ExportDialog, RetrainDialog, ModelsDialog, CorpusDialog];

const search = useSearch();
const hasFound = (): boolean => (search.found?.places.length ?? 0) > 0;

provideCommands({
  'import-labels': () => openDialog(ImportDialog),
  'export-corpus': () => openDialog(ExportDialog),
  retrain: () => openDialog(RetrainDialog),
  models: () => openDialog(ModelsDialog),
  'corpus-view': () => openDialog(CorpusDialog),
  'search-corpus': () => openDialog(CorpusDialog, { first: 'Search' }),
  'next-found': { run: () => search.step(1), enabled: hasFound },
  'previous-found': { run: () => search.step(-1), enabled: hasFound },
});
offerFoundLabels();
// What they show is of this project, and would act on the next one.
onUnmounted(() => DIALOGS.includes(dialog.value?.component) && closeDialog());
</script>

<template>
  <slot />
</template>
