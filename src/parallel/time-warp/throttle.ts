import { Forecast } from "./forecast.ts";

/** A forecast can be wrong, so a worker that is far beyond it still gets this share of its turns. */
const LEAST_CHANCE = 0.25;

/**
 * Ferscha's probabilistic control of optimism. The chance of going on falls along a logistic curve
 * as a worker's clock passes the forecast time of its next message, the more steeply the better
 * forecasts have been. A turn that is not taken lasts as long as one that is.
 */
export class Throttle {
  private readonly forecasts = new Map<number, Forecast>();
  /** Chances add up until they make a turn, which needs no random numbers. */
  private credit = 0;
  private turnLength = 0;

  arrived(from: number, time: number): void {
    const forecast = this.forecasts.get(from) ?? new Forecast();
    this.forecasts.set(from, forecast);
    forecast.arrived(time);
  }

  worked(milliseconds: number): void {
    this.turnLength = milliseconds;
  }

  /** By sender that it has a forecast for: the time of the next message, and the root of the mean square error. */
  expected(virtualTime: number): { from: number; time: number; deviation: number }[] {
    return [...this.forecasts].flatMap(([from, { isReady, last, best }]) =>
      isReady
        ? { from, time: Math.max(last, virtualTime) + best.gap, deviation: Math.sqrt(best.error) }
        : [],
    );
  }

  chance(now: number, virtualTime: number): number {
    let chance = 1;
    for (const { time, deviation } of this.expected(virtualTime))
      chance *= 1 - 1 / (1 + Math.exp((time - now) / (deviation || Number.MIN_VALUE)));
    return Math.max(LEAST_CHANCE, chance);
  }

  /** Whether to skip a turn. If so, it has already waited for the length of one. */
  holds(time: number, virtualTime: number): boolean {
    this.credit += this.chance(time, virtualTime);
    if (this.credit >= 1) {
      this.credit--;
      return false;
    }
    for (const end = performance.now() + this.turnLength; performance.now() < end; );
    return true;
  }
}
