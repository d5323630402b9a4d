import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import type { CurvePoint, Trained, TrainingPlan } from '../../../contract/requests/corpus/models';
import { onEvent, request } from '../../bridge';
import { useApp } from '../../stores/app';
import { allSaved } from '../saved';

/** The retraining that is under way or not yet looked at. It outlives its dialog, so that editing goes on. */
export const useTraining = defineStore('training', () => {
  const app = useApp();
  const running = shallowRef(false);
  const curve = shallowRef<readonly CurvePoint[]>([]);
  const result = shallowRef<Trained>();

  async function run(plan: TrainingPlan): Promise<Trained> {
    curve.value = [];
    running.value = true;
    try {
      await allSaved();
      return (result.value = await request('training.run', plan));
    } finally {
      running.value = false;
    }
  }

  function forget(): void {
    result.value = undefined;
  }

  onEvent('training.loss', (point) => (curve.value = [...curve.value, point]));
  watch(() => app.opening, forget);

  return { running, curve, result, run, forget };
});
