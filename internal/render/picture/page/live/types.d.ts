// The shapes that package workbench writes.

interface Form { jobs: Job[]; formats: { name: string; customer?: boolean }[]; readers: Setting[] }

interface Job { name: string; title: string; summary: string; pair?: boolean; book?: boolean; deployed?: boolean; settings: Setting[] }

interface Setting {
  name: string;
  type: "bool" | "number" | "list" | "text";
  help: string;
  unit?: string; section?: string; default?: string; choices?: string[]; names?: ElementKind; field?: boolean;
}

interface Served { name: string; nodes: number; version: string; stale?: boolean }

interface Opened { map: NetworkMap; demands: number; cautions?: Warning[]; readings: Reading[] }

interface Reading {
  key: string; name: string; holds?: string; error?: string;
  columns?: ReadColumn[];
  warnings?: Warning[];
  meanings?: Record<string, string[]>;
}

interface ReadColumn { file?: string; table: string; header: string; meaning?: string; unit?: string; halved?: boolean }

interface Answer {
  report: PlanReport;
  kind: string;
  question?: Params;
  /** The rest of the reply, which a download sends back. */
  plan: BlobPart[];
}

interface Frontier { measure: string; steps: { bound: number; cost: number }[]; whole: boolean }

interface Progress { step?: string; done?: number; total?: number; detail?: string }

// These are the page's own.

/** A request. Two with the same id have the same reply. */
interface Question { id: string; params: Params; files: [key: string, file: File][] }

/** What the answer is drawn on. */
interface Ground { directory: import("../directory.js").Directory; map: import("../map.js").MapView }
