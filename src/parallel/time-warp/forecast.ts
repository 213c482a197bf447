import { ArimaForecast, fitArima } from "../../stats/arima.ts";

/** The gaps that a model is fitted to, at first and at most. */
const [FIRST_FIT, KEPT] = [64, 256];
/** A fit costs as much as some ten thousand events, so a model that passes its test is kept ever longer. */
const LONGEST_BETWEEN_FITS = 16_384;
const SIGNIFICANCE = 0.05;

/** Forecasts the time of the next message on one channel, by an ARIMA model of the gaps that is rebuilt now and then. */
export class Forecast {
  last = 0;
  /** Undefined until there are gaps enough. */
  fitted: ArimaForecast | undefined;
  private gaps: number[] = [];
  private betweenFits = FIRST_FIT;
  private sinceFit = 0;

  arrived(time: number): void {
    const gap = time - this.last;
    this.last = time;
    // A message from a sender that has rolled back says nothing about the gaps.
    if (gap < 0) return;
    if (this.gaps.push(gap) === 2 * KEPT) this.gaps = this.gaps.slice(KEPT);
    this.fitted?.observe(gap);
    if (++this.sinceFit < this.betweenFits) return;
    const gaps = this.gaps.slice(-KEPT);
    this.fitted = new ArimaForecast(fitArima(gaps));
    for (const each of gaps) this.fitted.observe(each);
    this.sinceFit = 0;
    const growth = this.fitted.model.confidence > SIGNIFICANCE ? 4 : 2;
    this.betweenFits = Math.min(LONGEST_BETWEEN_FITS, growth * this.betweenFits);
  }
}
