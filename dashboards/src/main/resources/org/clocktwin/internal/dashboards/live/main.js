/** Wires the page. Each server-sent event says that there is news, and each panel then asks for what it shows. */

import { Chart } from "./chart.js";
import { byId, fill, tableOf } from "./dom.js";
import { Feed, pageData, request } from "./feed.js";
import { showOffer } from "./offer.js";
import { TimeRange } from "./range.js";
import { showOffline, showStatus } from "./status.js";

const STATUS_EVERY_MILLIS = 1000;
const STATUS_PATIENCE_MILLIS = 10_000;

const picker = /** @type {HTMLSelectElement} */ (byId("clock"));
let chosenClock = new URLSearchParams(location.search).get("clock");
let clock = "";
/** @type {EventSource | undefined} */
let events;

const range = new TimeRange(() => restart(timed));
const charts = Object.fromEntries(
  [...document.querySelectorAll("figure")].map((host) => [
    host.id,
    new Chart(host, host.matches(".timed") ? (from, to) => range.hold(from, to) : undefined),
  ]),
);
const timed = [
  panel("trends", ["split", "correction", "residual", "atoms", "excitation", "contrast"], 500),
  panel("analysis", ["density", "stability"], 2000),
];
const panels = [...timed, panel("model", ["shift"], 2000), panel("budget", [], 2000)];

/**
 * @param {string} route
 * @param {string[]} names of its figures
 * @param {number} leastRestMillis
 */
function panel(route, names, leastRestMillis) {
  const feed = new Feed(async (signal) => {
    /** @type {Figures | Error} */
    const answer = await pageData(route, { clock, ...range.query }, { signal }).catch((failure) => failure);
    if (signal.aborted) return true;
    if (answer instanceof Error) {
      if (route === "budget") fill(byId("budget"), `Not up to date: ${answer.message}`);
      for (const name of names) charts[name].outdate(`Not up to date: ${answer.message}`);
      return false;
    }
    for (const name of names) charts[name].show(answer.figures[name]);
    if (answer.figures.split) range.noteShown(answer.figures.split.x);
    if (answer.budget) fill(byId("budget"), tableOf(answer.budget));
    return true;
  }, leastRestMillis);
  return { feed, names };
}

/** @param {{feed: Feed, names: string[]}[]} some */
function restart(some) {
  for (const { feed, names } of some) {
    for (const name of names) charts[name].outdate();
    feed.restart();
  }
}

function refresh() {
  if (!clock) return;
  for (const { feed } of panels) feed.poke();
}

/** @param {string} name */
function watch(name) {
  clock = name;
  events?.close();
  events = new EventSource(`api/v1/events?${new URLSearchParams({ clock })}`);
  for (const kind of ["open", "result", "profile"]) events.addEventListener(kind, refresh);
  fill(byId("budget"));
  fill(byId("adoption"));
  restart(panels);
}

/**
 * Until the user chooses, the first clock that has cycles. After a restart none has, and the one on show stays.
 *
 * @param {Health["clocks"]} clocks
 */
function clockToShow(clocks) {
  const running = clocks.filter((one) => one.last_cycle_age_s !== undefined).map((one) => one.clock);
  const all = clocks.map((one) => one.clock);
  const wishes = [chosenClock, running.includes(clock) ? clock : running[0], clock, all[0]];
  return wishes.find((name) => all.includes(name ?? "")) ?? "";
}

/** Polled, since a silence sends no event. */
async function fetchStatus() {
  const signal = AbortSignal.timeout(STATUS_PATIENCE_MILLIS);
  /** @type {Health} */
  const health = await (await request("health", { signal })).json();
  const name = clockToShow(health.clocks);
  /** @type {Present} */
  const present = await pageData("present", { clock: name }, { signal });
  return { health, name, present };
}

async function updateStatus() {
  const status = await fetchStatus().catch(() => undefined);
  if (!status) return showOffline();
  const { health, name, present } = status;
  if (name !== clockToShow(health.clocks)) return;
  if (name !== clock || events?.readyState === EventSource.CLOSED) watch(name);
  fill(picker, ...health.clocks.map((one) => new Option(one.clock, one.clock)));
  if (picker.value !== name) picker.value = name;
  showStatus(health, present, name);
  showOffer(present, name);
}

async function pollStatus() {
  await updateStatus().finally(() => setTimeout(pollStatus, STATUS_EVERY_MILLIS));
}

function applyTheme() {
  document.documentElement.dataset.theme = localStorage.getItem("theme") ?? (prefersDark.matches ? "dark" : "light");
  for (const chart of Object.values(charts)) chart.rebuild();
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.onchange = applyTheme;
byId("theme").onclick = () => {
  localStorage.setItem("theme", document.documentElement.dataset.theme === "dark" ? "light" : "dark");
  applyTheme();
};
picker.onchange = () => {
  chosenClock = picker.value;
  history.replaceState(null, "", `?${new URLSearchParams({ clock: chosenClock })}`);
  updateStatus();
};
document.addEventListener("visibilitychange", refresh);
applyTheme();
pollStatus();
