// Compiles only if a plot is an element.
import { plotHistory } from 'fitkit/plot';

export const element: SVGSVGElement = plotHistory([3, 2, 1]);
// @ts-expect-error In a browser a plot is not text.
export const text: string = plotHistory([3, 2, 1]);
