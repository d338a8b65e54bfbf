// What nearly every banner loads. Named here, it all lies in the standalone program's first chunk, where late
// imports would each load several.
import "../host/bus.ts";
import "../host/run.ts";
import "../sections/general_info/collect.ts";
import "../sections/general_info/view.ts";
import "../sections/last_login/collect.ts";
import "../sections/last_login/view.ts";
import "../sections/services/collect.ts";
import "../sections/services/view.ts";
import "../sections/storage/collect.ts";
import "../sections/storage/view.ts";
import "../sections/temperature/collect.ts";
import "../sections/temperature/view.ts";
import "./commands/show.ts";
