import { Forecast } from "./forecast.ts";

/** With less chance than this a worker counts as blocked, so that global virtual time is found anew once all are. */
const BLOCKED = 0.02;

/**
 * Ferscha's probabilistic control of optimism. The chance of going on falls along a logistic curve
 * as a worker's clock passes the forecast time of its next message. The curve's width is the forecast's
 * standard error times one less its confidence, so a sure forecast makes the worker conservative.
 * A turn that is not taken lasts as long as one that is.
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

  /** By sender that it has a forecast for: the time of the next message, its standard error, and the confidence in the model. */
  expected(
    virtualTime: number,
  ): { from: number; time: number; deviation: number; confidence: number }[] {
    return [...this.forecasts].flatMap(([from, { fitted, last }]) => {
      if (!fitted) return [];
      const { deviation, confidence } = fitted.model;
      // A message that is overdue is expected a gap from now.
      const gap = Math.max(0, fitted.next) || 0;
      return {
        from,
        time: (last + gap > virtualTime ? last : virtualTime) + gap,
        deviation,
        confidence,
      };
    });
  }

  /** A turn ends where the chance of going on has fallen to a half. */
  edge(now: number, virtualTime: number): number {
    return Math.min(
      ...this.expected(virtualTime).map(({ time }) => (time > now ? time : Infinity)),
    );
  }

  chance(now: number, virtualTime: number): number {
    let chance = 1;
    for (const { time, deviation, confidence } of this.expected(virtualTime))
      chance *=
        1 - 1 / (1 + Math.exp((time - now) / (deviation * (1 - confidence) || Number.MIN_VALUE)));
    return chance;
  }

  /** If the turn is delayed, it has already waited for the length of one. */
  permit(time: number, virtualTime: number): "go" | "delayed" | "blocked" {
    const chance = this.chance(time, virtualTime);
    this.credit += chance;
    if (this.credit >= 1) {
      this.credit--;
      return "go";
    }
    if (chance < BLOCKED) return "blocked";
    for (const end = performance.now() + this.turnLength; performance.now() < end; );
    return "delayed";
  }
}
