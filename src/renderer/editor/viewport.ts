import { shallowRef } from 'vue';
import { lengthOf, type Span } from '../../music/span';
import { isSameSpan } from '../../music/timeline/lookup';

/** In seconds. */
const NARROWEST_VIEW = 0.5;
const FIRST_VIEW = 24;
/** Shares of the view: what is kept clear at its edges, and what is left before a place that it turns to. */
const EDGE = 0.04;
const LEAD_IN = 0.12;

/** The stretch of time that all strips show. */
export class Viewport {
  readonly view = shallowRef<Span>({ start: 0, end: 0 });

  constructor(private readonly duration: number) {
    this.show(0, FIRST_VIEW);
  }

  get length(): number {
    return lengthOf(this.view.value);
  }

  /** Shows `length` seconds from `start`, as nearly as the recording allows. */
  show(start: number, length: number = this.length): void {
    const fitted = this.fitted(length);
    const from = Math.max(0, Math.min(start, this.duration - fitted));
    const view = { start: from, end: from + fitted };
    if (!isSameSpan(view, this.view.value)) this.view.value = view;
  }

  /** `anchor` stays where it is on the screen. */
  zoom(factor: number, anchor: number): void {
    const length = this.fitted(this.length / factor);
    this.show(anchor - this.shareOf(anchor) * length, length);
  }

  zoomTo(span: Span): void {
    const length = this.fitted(lengthOf(span) * (1 + 2 * LEAD_IN));
    this.show(span.start - (length - lengthOf(span)) / 2, length);
  }

  /** Turns the page if `span` is not well inside the view. */
  reveal({ start, end }: Span): void {
    if (this.shareOf(start) >= EDGE && this.shareOf(end) <= 1 - EDGE) return;
    const room = Math.max(0, this.length - (end - start));
    const lead = Math.max(EDGE * this.length, Math.min(LEAD_IN * this.length, room / 2));
    const steppingBack = this.shareOf(start) < EDGE && this.shareOf(end) > 0 && room > 2 * lead;
    this.show(steppingBack ? end + lead - this.length : start - lead);
  }

  /** Where `time` lies: 0 at the left edge and 1 at the right. */
  shareOf(time: number): number {
    return (time - this.view.value.start) / this.length;
  }

  timeAt(share: number): number {
    return Math.max(0, Math.min(this.view.value.start + share * this.length, this.duration));
  }

  holds(time: number): boolean {
    return time >= this.view.value.start && time <= this.view.value.end;
  }

  private fitted(length: number): number {
    return Math.min(Math.max(length, NARROWEST_VIEW), this.duration);
  }
}
