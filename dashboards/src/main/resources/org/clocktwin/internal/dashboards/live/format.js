/** Numbers and times as text. Times are in the browser's zone. */

const DAY_SECONDS = 86400;

/** @param {number} value */
export function number(value, digits = 10) {
  const rounded = Number(value.toPrecision(digits));
  return (Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded)).replace("-", "−");
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) return `${Math.floor(seconds)} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 2 * DAY_SECONDS ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / DAY_SECONDS)} days`;
}

/** @param {number} seconds from the epoch */
export function moment(seconds) {
  return new Date(1000 * seconds).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
}

/**
 * @param {number} seconds from the epoch
 * @param {number} step to the next tick, in seconds
 */
export function timeTick(seconds, step) {
  const date = new Date(1000 * seconds);
  if (step >= 28 * DAY_SECONDS) return date.toLocaleDateString("en-GB", { month: "short", year: "numeric" });
  if (step >= DAY_SECONDS || date.toLocaleTimeString("en-GB") === "00:00:00") {
    return date.toLocaleDateString("en-GB", { day: "numeric", month: "short" });
  }
  return date.toLocaleTimeString("en-GB", { timeStyle: step < 60 ? "medium" : "short" });
}
