import { lengthOf, type Span } from '../../music/span';
import type { Palette } from './palette';

/** A cleared canvas that shows `view`. Coordinates are CSS pixels, whatever the screen's density. */
export class Painter {
  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly width: number,
    readonly height: number,
    readonly density: number,
    readonly view: Span,
    readonly palette: Palette,
  ) {}

  /** The nearest edge of a device pixel, so that lines are sharp. */
  sharp(position: number): number {
    return Math.round(position * this.density) / this.density;
  }

  xOf(time: number): number {
    return this.sharp(((time - this.view.start) / lengthOf(this.view)) * this.width);
  }

  /** The left edge and the width of a span, kept just outside the canvas where it runs off. */
  extentOf({ start, end }: Span): [left: number, width: number] {
    const margin = this.palette.rem;
    const left = Math.max(-margin, this.xOf(start));
    return [left, Math.min(this.width + margin, this.xOf(end)) - left];
  }

  fill(colour: string, left: number, top: number, width: number, height: number): void {
    this.context.fillStyle = colour;
    this.context.fillRect(left, top, width, height);
  }

  /** `size` is in rem. Text is placed by its left edge and its middle. */
  font(size: number, weight: number = 400): void {
    this.context.font = `${weight} ${size * this.palette.rem}px ${this.palette.family}`;
    this.context.textBaseline = 'middle';
  }

  /** Draws the text if it fits in `room`, and tells whether it did. */
  text(text: string, colour: string, left: number, middle: number, room: number = Infinity): boolean {
    if (room < Infinity && this.context.measureText(text).width > room) return false;
    this.context.fillStyle = colour;
    this.context.fillText(text, left, middle);
    return true;
  }
}
