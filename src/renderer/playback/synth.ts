/** A plain organ for the labelled chords, and a click for the beats. Times are the audio context's. */
import { frequencyOfPitch } from '../../music/pitch';
import { output } from './output';
import { voicingOf } from './voicing';

/** The strength of each harmonic, from the constant term up. Octaves lead, so that no false fifth is heard. */
const HARMONICS = [0, 1, 0.5, 0.12, 0.18, 0.02, 0.03];
const CHORD_LEVEL = 0.36;
/** The share of its level that a chord settles to. */
const SUSTAIN = 0.55;
/** Time constants in seconds. */
const ATTACK = 0.005;
const DECAY = 0.35;
const RELEASE = 0.015;
/** After this many time constants a fade cannot be heard. */
const FADED = 6;
const CLICK = { level: 0.6, downbeatHz: 1760, beatHz: 1175, seconds: 0.012 };

export class Synth {
  private readonly sounding = new Set<{ envelope: GainNode; oscillators: OscillatorNode[] }>();
  private organ?: PeriodicWave;

  chord(label: string, tuning: number, from: number, to: number): void {
    const frequencies = voicingOf(label).map((pitch) => frequencyOfPitch(pitch, tuning));
    if (frequencies.length === 0 || to - from < FADED * ATTACK) return;
    this.organ ??= new PeriodicWave(output().context, { imag: HARMONICS });
    const level = CHORD_LEVEL / Math.sqrt(frequencies.length) / 2;
    const gain = this.play(frequencies, from, to, this.organ);
    gain.setTargetAtTime(level, from, ATTACK);
    gain.setTargetAtTime(level * SUSTAIN, from + FADED * ATTACK, DECAY);
    gain.setTargetAtTime(0, to, RELEASE);
  }

  click(at: number, isDownbeat: boolean): void {
    const gain = this.play([isDownbeat ? CLICK.downbeatHz : CLICK.beatHz], at, at + CLICK.seconds);
    gain.setValueAtTime(CLICK.level, at);
    gain.setTargetAtTime(0, at + CLICK.seconds, CLICK.seconds);
  }

  /** Ends what sounds, and what was planned. */
  silence(): void {
    for (const { envelope, oscillators } of this.sounding) {
      const now = envelope.context.currentTime;
      envelope.gain.cancelScheduledValues(now).setTargetAtTime(0, now, RELEASE);
      for (const oscillator of oscillators) oscillator.stop(now + FADED * RELEASE);
    }
    this.sounding.clear();
  }

  /** Returns the envelope, which starts at zero. */
  private play(frequencies: number[], from: number, to: number, periodicWave?: PeriodicWave): AudioParam {
    const { context, mixer } = output();
    const envelope = new GainNode(context, { gain: 0 });
    const oscillators = frequencies.map(
      (frequency) => new OscillatorNode(context, { frequency, periodicWave }),
    );
    const voice = { envelope, oscillators };
    for (const oscillator of oscillators) {
      oscillator.connect(envelope);
      oscillator.start(from);
      oscillator.stop(to + FADED * RELEASE);
    }
    oscillators[0].onended = () => {
      envelope.disconnect();
      this.sounding.delete(voice);
    };
    envelope.connect(mixer);
    this.sounding.add(voice);
    return envelope.gain;
  }
}
