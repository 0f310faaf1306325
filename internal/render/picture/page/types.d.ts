// The shapes that the Go side writes.

/** Map in pagemap.go. */
interface NetworkMap {
  nodes: { id: string; x: number; y: number; srlg?: string[] }[];
  links: {
    id: string; from: number; to: number; bend?: number;
    /** The x and y of each inner point of its cable. */
    course?: number[];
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
  /** Places that are no node. */
  pins?: Point[];
  shape?: Shape;
}

/** Report in pagedata.go. */
interface PlanReport {
  title: string;
  facts: Fact[];
  reason?: string;
  warnings?: Warning[];
  tabs?: { title: string; kind?: "result" | "failure"; facet?: string; last?: boolean; rows: number; columns: GivenColumn[] }[];
  plots?: string;
  noun?: string; radio?: boolean; energyUnit?: string; steps?: boolean;
  nodeColumns?: GivenColumn[];
  linkColumns?: GivenColumn[];
  loads?: Load[];
  failures?: Failure[];
  results: Result[];
  services?: { results: number[]; split?: boolean }[];
  map?: NetworkMap;
  scene?: Scene;
  /** The plan's own marks, where scene shows its failures. */
  base?: Scene;
  nodeRoles?: string[];
  linkRoles?: string[];
}

interface Fact { label: string; value: string; help?: string }

interface Warning { code?: string; level: string; message: string }

interface GivenColumn { title: string; help?: string; show?: "badge" | "percent" | "prose" | "hundredths"; first?: boolean; values: (string | number | null)[] }

interface Failure extends Elements { name: string }

interface Elements { srlgs?: string[]; nodes?: string[]; links?: string[] }

/** pageResult in pageresult.go. */
interface Result {
  id?: string; from?: string; to?: string; group?: string;
  status?: string; proven?: boolean; cost?: number; step?: number;
  label?: string; title?: string; measure?: string; figure?: string; verdict?: string; caution?: string; facts?: Fact[]; asked?: string;
  reason?: Elements & { code: string; message: string; least_max_delay?: number };
  shared?: Elements;
  closest?: Point;
  routes?: Route[];
  vacated?: Layer;
  others?: Result[];
  transmissions?: { node: string; radius: number; energy: number; feeds?: string[] }[];
}

interface Route { role: string; start: number; links: number[]; delay?: number; bound?: number; figures: string; note?: string }

interface Load { link: string; from: string; to: string; load: number; capacity?: number; utilisation?: number }

// These are the page's own.

type ElementKind = "link" | "node" | "group";

/** What the user has chosen: a result, a failure or an element, by number. */
interface Choice { kind: ElementKind | "result" | "failure"; index: number }

/** What fails: a choice other than a result, or a set of names. */
type Subject = { kind: ElementKind; index: number } | { kind: "failure"; index: number } | { kind: "set"; names: string[]; index?: undefined };

/** What a failure does to a service, by the names of the command "failures". */
type Outcome = "down" | "end_down" | "degraded" | "switched" | "unprotected";

type OnName = (choice: Choice, button: HTMLElement) => void;

/** The keys of the address. */
type Params = Record<string, string | undefined>;

/** The point of a map that is in the middle of the screen, and the pixels in a unit. */
interface View { x: number; y: number; zoom: number }

/** A line on the screen. If it is bowed, a curve goes through its three points. */
interface Way { points: Point[]; middle: Point; bowed: boolean }

/** The numbers of some nodes and links. */
interface Located { nodes: number[]; links: number[] }

/** What the page shows for a choice. */
interface Shown { scene: Scene; details: Child[] }

type Child = Node | string | false | undefined;
type Cell = string | number | undefined;

interface Column {
  title: string;
  help?: string;
  className?: string;
  value(row: number): Cell;
  text?(value: any): string;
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
