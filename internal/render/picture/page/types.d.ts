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

/** Scene in scene.go. */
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

/** report in pagedata.go. */
interface PlanReport {
  title: string;
  facts: { label: string; value: string }[];
  reason?: string;
  warnings?: { level: string; message: string }[];
  tabs?: { title: string; kind?: "result" | "failure"; facet?: string; last?: boolean; rows: number; columns: GivenColumn[] }[];
  noun?: string; placed?: boolean; radio?: boolean; steps?: boolean;
  nodeColumns?: GivenColumn[];
  linkColumns?: GivenColumn[];
  loads?: Load[];
  failures?: Failure[];
  results: Result[];
  routes?: Route[][];
  services?: { results: number[]; split?: boolean }[];
  map?: NetworkMap;
  scene?: Scene;
  /** The plan's own marks, where scene shows its failures. */
  base?: Scene;
  nodeRoles?: string[];
  linkRoles?: string[];
}

interface GivenColumn { title: string; show?: "badge" | "percent" | "prose" | "hundredths"; first?: boolean; values: (string | number | null)[] }

interface Failure extends Elements { name: string }

interface Route { start: number; links: number[]; cost: number; delay?: number; amount?: number; role?: string }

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
  distortion?: number;
  transmissions?: { node: string; radius: number; energy: number; feeds?: string[] }[];
}

interface Load { link: string; from: string; to: string; load: number; capacity?: number; utilisation?: number }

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
