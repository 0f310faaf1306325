// The live page: a planner's workbench, which asks the server that it came from.

import { startDownloads } from "./live/downloads.js";
import { startForm } from "./live/questionform.js";
import { startReadings } from "./live/readings.js";
import { startSources } from "./live/sources.js";
import { Stage } from "./live/stage.js";
import { server } from "./live/state.js";
import { startStatus } from "./live/status.js";

startSources();
startForm();
startReadings();
startDownloads();
startStatus();
new Stage();
server.poll();
