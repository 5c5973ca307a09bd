// What the service sends to the live page. The Java records of the same names define it.

declare const uPlot: typeof import("uplot");

type Values = (number | null)[];

interface Axis {
  label: string;
  logarithmic: boolean;
  from: number | null;
  to: number | null;
}

interface Layer {
  kind: "band" | "cloud" | "line" | "dashed_line" | "points" | "ring" | "horizontal" | "vertical";
  label: string;
  pen: number;
  x: Values;
  y: Values;
  low?: Values;
  high?: Values;
}

interface Figure {
  title: string;
  caption: string;
  x: Axis;
  y: Axis;
  layers: Layer[];
}

interface Table {
  caption: string;
  header: string[];
  numeric: boolean[];
  rows: string[][];
  totals: string[][];
}

interface Figures {
  figures: Record<string, Figure>;
  budget?: Table;
}

interface Pulse {
  ageSeconds: number;
  silent: boolean;
}

interface Tile {
  lock: string;
  pen: number;
  hertz: string;
  sigmaHz: string;
  e18: string;
  atoms: string;
  pulse: Pulse;
  note: string;
}

interface Present {
  species: string;
  model: string;
  profile: string;
  calibrated: boolean;
  warnings: string[];
  pulse: Pulse | null;
  control: { level: "AGREE" | "DISAGREE" | "UNVERIFIED"; headline: string; detail: string };
  tiles: Tile[];
  advice: { kind: string; lock: string | null; text: string; seconds: number }[];
  offer: { profile: string; yaml: string; table: Table } | null;
}

interface Link {
  connected: boolean;
  detail: string;
}

interface Health {
  error?: string;
  simulated: boolean;
  cycles: number;
  refused: number;
  influx_backlog: number;
  influx?: Link;
  sources: (Link & { name: string })[];
  clocks: { clock: string; pending: number; last_cycle_age_s?: number }[];
}
