/** Gives every recording its first pass. The queue itself is the project's unanalysed rows. */
import { availableParallelism } from 'node:os';
import type { Source } from '../../contract/jobs/source';
import type { Failure } from '../../contract/message';
import { logged } from '../log';
import { storeFirstPass } from '../project/first-pass';
import { modelOfRecording } from '../project/models';
import type { Project } from '../project/project';
import { Worker, type WorkerSetup } from './worker';

/** Two cores are left for the window and for interactive work. */
const BATCH_WORKERS = Math.min(Math.max(availableParallelism() - 2, 1), 4);
const WAITING = `SELECT id FROM recordings WHERE NOT analysed AND NOT missing AND failure IS NULL AND kind <> 'labels'`;

interface Running {
  readonly worker: Worker;
  readonly controller: AbortController;
  progress: number;
}

export interface QueueHost {
  readonly project: Project;
  /** The open recording is analysed here, where spreading then finds it ready. */
  readonly interactive: Worker;
  sourceOf(recording: number): Promise<Source> | Source;
  /** Storage failed, and the queue has paused itself. */
  onStalled(failure: Failure): void;
  onAnalysed(): void;
}

export class AnalysisQueue {
  private readonly running = new Map<number, Running>();
  private readonly batch: Worker[];
  private open?: number;
  private state: 'going' | 'paused' | 'closed' = 'going';

  constructor(
    private readonly host: QueueHost,
    setup: WorkerSetup,
  ) {
    this.batch = Array.from({ length: BATCH_WORKERS }, () => new Worker(setup, 'analysis', true));
  }

  get paused(): boolean {
    return this.state === 'paused';
  }

  setPaused(paused: boolean): void {
    this.state = paused ? 'paused' : 'going';
    if (paused)
      for (const recording of this.running.keys()) if (recording !== this.open) this.interrupt(recording);
    this.host.project.events.emit('details');
    this.wake();
  }

  progressOf(recording: number): number | undefined {
    return this.running.get(recording)?.progress;
  }

  /** Puts a recording first, and those after it in the list next. */
  setOpen(recording: number): void {
    this.open = recording;
    for (const [other, { worker }] of this.running)
      if (other !== recording && worker === this.host.interactive) this.interrupt(other);
    this.wake();
  }

  /** Drops an analysis that is under way. The recording waits again. */
  interrupt(recording: number): void {
    this.running.get(recording)?.controller.abort();
  }

  /** Starts whatever can be started. */
  wake(): void {
    if (this.state === 'closed') return;
    const { project, interactive } = this.host;
    const { open } = this;
    if (open && !this.running.has(open) && project.sql.all(`${WAITING} AND id = ?`, open).length > 0)
      void this.analyse(open, interactive);

    const busy = new Set([...this.running.values()].map(({ worker }) => worker));
    for (const worker of this.batch.filter((candidate) => !busy.has(candidate))) {
      const next = this.paused ? undefined : this.nextWaiting();
      if (next) void this.analyse(next, worker);
      else worker.stop();
    }
  }

  close(): void {
    this.state = 'closed';
    for (const { controller } of this.running.values()) controller.abort();
    for (const worker of this.batch) worker.stop();
  }

  private nextWaiting(): number | undefined {
    const { project } = this.host;
    const after = project.findRecording(this.open ?? 0)?.path ?? '';
    const query = `${WAITING} ORDER BY skipped, path < ?, path LIMIT ?`;
    const rows = project.sql.all<{ id: number }>(query, after, this.running.size + 1);
    return rows.find(({ id }) => !this.running.has(id))?.id;
  }

  private async analyse(recording: number, worker: Worker): Promise<void> {
    const { project } = this.host;
    const entry: Running = { worker, controller: new AbortController(), progress: 0 };
    const { signal } = entry.controller;
    const onProgress = (fraction: number): void => {
      entry.progress = fraction;
      project.events.emit('row', recording);
    };
    this.running.set(recording, entry);
    onProgress(0);
    try {
      const source = await this.host.sourceOf(recording);
      signal.throwIfAborted();
      const model = modelOfRecording(project, recording);
      const transcription = await worker.run(
        'transcribe',
        { source, model: model.reference },
        { signal, onProgress },
      );
      if (project.findRecording(recording)) storeFirstPass(project, recording, transcription, model);
      this.host.onAnalysed();
    } catch (error) {
      if (!signal.aborted) this.fail(recording, logged('Analysing', error));
    }
    this.running.delete(recording);
    project.events.emit('row', recording);
    this.wake();
  }

  private fail(recording: number, failure: Failure): void {
    try {
      this.host.project.updateRecording(recording, { failure: failure.message });
    } catch (error) {
      // With nowhere to note the failure, the same recording would come up for ever.
      this.open = undefined;
      this.setPaused(true);
      this.host.onStalled(logged('Noting a failure', error));
    }
  }
}
