// The shapes that the Go side writes. The scripts of a page are joined into one
// module, so they share their top-level names.

/** Map in pagemap.go. */
interface NetworkMap {
  nodes: { id: string; x: number; y: number; srlg?: string[] }[];
  links: {
    id: string; from: number; to: number; bend?: number;
    cost: number; delay?: number; capacity?: number; srlg?: string[]; directed?: boolean;
  }[];
  box: Box;
  world?: Box;
  land?: string;
  borders?: string;
  caption?: string;
}

type Box = [left: number, top: number, right: number, bottom: number];
type Point = [x: number, y: number];
type Shape = "ring" | "dot" | "small-dot" | "square" | "small-square" | "cross" | "small-cross";

/** scene in scene.go. */
interface Scene {
  layers: Layer[];
  named?: number[];
  tags?: { link: number; text: string }[];
  close?: boolean;
}

interface Layer {
  class: string;
  label?: string;
  /** A close view need not hold all of it. */
  backdrop?: boolean;
  links?: number[];
  lines?: [number, number][];
  discs?: { node: number; radius: number }[];
  nodes?: number[];
  shape?: Shape;
}

/** report in page.go. */
interface PlanReport {
  title: string;
  kind: string;
  facts: { label: string; value: string }[];
  reason?: string;
  comparison?: Comparison[];
  loads?: Load[];
  failures?: Failure[];
  results: Result[];
  routes?: Route[][];
  map?: NetworkMap;
  scene?: Scene;
  /** The plan's own marks, where scene shows its failures. */
  base?: Scene;
  nodeRoles?: string[];
  linkRoles?: string[];
}

/** pageFailure in outage.go. */
interface Failure extends Elements { name: string; harm: number; endDown?: number; switched?: number; unprotected?: number; lost?: number }

interface Route { start: number; links: number[]; cost: number; delay?: number; amount?: number }

// The rest are parts of a saved plan.

interface Elements { srlgs?: string[]; nodes?: string[]; links?: string[] }

interface Demand {
  paths?: number; max_delay?: number; max_backup_delay?: number; minimize?: string; bandwidth?: number; group?: string;
  [field: string]: unknown;
}

interface Result {
  id?: string; from?: string; to?: string;
  demand?: Demand;
  status?: string; cost?: number; lower_bound?: number;
  paths?: { nodes: string[]; links: string[]; cost: number; delay: number }[];
  reason?: Elements & { code: string; message: string; least_max_delay?: number };
  shared?: Elements;
  max_delay?: number;
  distortion?: number; psnr?: number;
  links?: string[];
  transmissions?: { node: string; radius: number; energy: number; feeds?: string[] }[];
  method?: string; density?: number; eer?: number; eer_low?: number; eer_high?: number; runs?: number;
  delivery?: { reached: number };
}

interface Load { link: string; from: string; to: string; load: number; capacity?: number; utilisation?: number }

interface Comparison {
  method: string; guarantee: string; skipped?: string; status?: string;
  value?: number; gap?: number; seconds: number;
  met: number; relaxed: number; missed: number; refused?: number;
}

// These are the page's own.

type ElementKind = "link" | "node" | "group";

/** What the user has chosen: a result, a failure or an element, by number. */
interface Choice { kind: ElementKind | "result" | "failure"; index: number }

/** The numbers of some nodes and links. */
interface Located { nodes: number[]; links: number[] }

/** What the page shows for a choice. */
interface Shown { scene: Scene; details: Child[] }

type Child = Node | string | false | undefined;
type Cell = string | number | undefined;

interface Column {
  title: string;
  value(row: number): Cell;
  show?(value: any): Child;
}

interface Tab {
  title: string;
  rows: number;
  columns: Column[];
  /** The title of the column that has a menu to filter by. */
  facet?: string;
  /** The title of the column whose largest values come first. */
  first?: string;
}
