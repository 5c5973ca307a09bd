/** The words and the large numbers of the page. */

import { byId, element, fill, withPen } from "./dom.js";
import { duration, moment } from "./format.js";

const LEVELS = {
  AGREE: { sign: "✓", look: "good" },
  DISAGREE: { sign: "▲", look: "warn" },
  UNVERIFIED: { sign: "○", look: "" },
};

/**
 * @param {Health} health
 * @param {Present} present
 * @param {string} clock
 */
export function showStatus(health, present, clock) {
  const { sign, look } = LEVELS[present.control.level];
  const isSilent = present.pulse?.silent === true;
  document.body.classList.remove("offline");
  fill(byId("about"), `${present.species} · ${present.model} · profile ${present.profile}`);
  fill(byId("badges"), ...badges(health, present));
  byId("control").className = `card ${isSilent ? "stale" : look}`;
  fill(
    byId("control"),
    element("h2", "", `${sign} ${present.control.headline}`),
    element("p", "", present.control.detail),
  );
  fill(byId("tiles"), ...present.tiles.map((tile) => tileOf(tile, present.calibrated)));
  fill(byId("advice"), ...adviceOf(present));
  fill(byId("links"), ...linksOf(health));
  const pending = health.clocks.find((one) => one.clock === clock)?.pending ?? 0;
  if (health.error) raiseAlarm(`Cycles are not being stored: ${health.error}`);
  else if (isSilent && pending > 0) raiseAlarm(`${pending} cycles are waiting for the model`);
  else if (isSilent) raiseAlarm(`The clock is silent: no cycle for ${duration(present.pulse?.ageSeconds ?? 0)}`);
  else raiseAlarm("");
  document.title = `${byId("alarm").hidden ? sign : "▲"} ${clock} · clocktwin`;
}

export function showOffline() {
  document.body.classList.add("offline");
  document.title = "▲ no connection · clocktwin";
  raiseAlarm("No connection to the twin. These numbers are old; trying again…");
}

/** @param {string} text empty to end it */
function raiseAlarm(text) {
  byId("alarm").hidden = !text;
  fill(byId("alarm"), text && `▲ ${text}`);
}

/**
 * @param {string} text
 * @param {string} look
 */
function badge(text, look = "") {
  return element("span", `badge ${look}`, text);
}

/**
 * @param {Health} health
 * @param {Present} present
 */
function badges(health, present) {
  return [
    present.calibrated ? [badge("✓ calibrated", "good")] : [badge("▲ uncalibrated", "warn")],
    health.simulated ? [badge("simulated")] : [],
    health.sources.some((source) => !source.connected) ? [badge("▲ a source is away", "warn")] : [],
    health.influx?.connected === false ? [badge("▲ InfluxDB is away", "warn")] : [],
  ].flat();
}

/**
 * @param {Tile} tile
 * @param {boolean} isCalibrated
 */
function tileOf(tile, isCalibrated) {
  const age = `last cycle ${duration(tile.pulse.ageSeconds)} ago`;
  const head = element(
    "div",
    "head",
    element("h2", "", tile.lock),
    element("span", "soft", `correction at atom number ${tile.atoms}`),
  );
  head.append(tile.pulse.silent ? badge(`▲ ${age}`, "warn") : element("span", "soft", age));
  const foot = element("div", "head", element("p", "fraction", `(${tile.e18}) × 10`, element("sup", "", "−18")));
  foot.append(
    element(
      "span",
      "",
      ...[tile.note, isCalibrated ? "" : "uncalibrated profile"]
        .filter(Boolean)
        .map((note) => badge(`▲ ${note}`, "warn")),
    ),
  );
  const hertz = element("p", "hertz", tile.hertz, " ", element("small", "", `± ${tile.sigmaHz} Hz`));
  return withPen(element("article", `card tile ${tile.pulse.silent ? "stale" : ""}`, head, hertz, foot), tile.pen);
}

/** @param {Present} present */
function adviceOf(present) {
  const warnings = present.warnings.map((warning) => element("li", "", badge("profile", "warn"), " ", warning));
  const advice = present.advice.map(({ kind, lock, text, seconds }) => {
    const label = badge(lock ? `${kind} · ${lock}` : kind, kind === "check" || kind === "refit" ? "warn" : "");
    return element("li", "", label, " ", text, " ", element("small", "soft", moment(seconds)));
  });
  return warnings.length + advice.length > 0 ? [...warnings, ...advice] : [element("li", "soft", "None so far.")];
}

/** @param {Health} health */
function linksOf(health) {
  /** @type {(name: string, link: Link) => HTMLElement} */
  const row = (name, link) =>
    element(
      "li",
      "",
      link.connected ? badge("✓ up", "good") : badge("▲ down", "warn"),
      " ",
      element("b", "", name),
      ` ${link.detail}`,
    );
  const influx = health.influx
    ? row("InfluxDB", { ...health.influx, detail: `${health.influx.detail}; ${health.influx_backlog} points waiting` })
    : element("li", "", badge("off"), " ", element("b", "", "InfluxDB"), " Start with --influx to publish.");
  const journal = {
    connected: !health.error,
    detail: health.error ?? `${health.cycles} cycles stored and ${health.refused} records refused since the start`,
  };
  return [row("Journal", journal), ...health.sources.map((source) => row(source.name, source)), influx];
}
