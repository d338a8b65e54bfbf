import { errorCode } from "../../host/errors.ts";
import { readNamedFile } from "../../host/named-file.ts";
import { readUserFile } from "../../host/user-files.ts";
import { leafOf } from "../../probes/upkeep/certificate.ts";
import { lastLines } from "../../probes/upkeep/log-end.ts";
import { isoTime } from "../../render/time.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import { noteServed, noteSites } from "../network/site.ts";
import type { Notes } from "../notes.ts";
import { look, when } from "../steps.ts";
import { noteSchedule } from "./schedule.ts";

const RENEWERS =
  /certbot|letsencrypt|\bu?acme|\blego\b|dehydrated|getssl|cert\w*[-_.]renew|renew\w*[-_.]cert/i;
const CERTBOT_LOG = "/var/log/letsencrypt/letsencrypt.log";
const MAX_FILE_BYTES = 1024 * 1024;
const SEARCHED_LINES = 500;
const MOST_ERRORS = 4;

function isOfSite({ alert }: Inquiry): boolean {
  return alert.source === "site_certificates" || alert.source === "served_certificates";
}

/** A path from a server's config is less to be trusted than one from ours. */
async function readCertificate(inquiry: Inquiry, path: string): Promise<Buffer> {
  const { host } = inquiry;
  return isOfSite(inquiry)
    ? readNamedFile(host, path, MAX_FILE_BYTES).bytes
    : readUserFile(host, path, MAX_FILE_BYTES);
}

async function noteCertificate(inquiry: Inquiry, notes: Notes, path: string): Promise<void> {
  const bytes = await readCertificate(inquiry, path).catch((error: unknown) => {
    if (errorCode(error) === "EACCES") notes.needsRoot("the certificate's issuer and dates");
    // The alert says itself that there is no such file.
    else if (errorCode(error) !== "ENOENT") throw error;
    return null;
  });
  const leaf = bytes && leafOf(bytes);
  if (!leaf) return;
  const { issuer, covers, notBefore, notAfter } = leaf;
  notes.say(`It is valid from ${when(inquiry, notBefore)} to ${when(inquiry, notAfter)}.`, {
    not_before: isoTime(notBefore),
    not_after: isoTime(notAfter),
  });
  notes.say(issuer === null ? "It is self-signed." : `It was issued by ${issuer}.`, { issuer });
  if (covers.length > 0) notes.say(`It covers ${covers.join(", ")}.`);
}

/** certbot starts a new log for each run. */
async function noteCertbotErrors({ host }: Inquiry, notes: Notes): Promise<void> {
  const lines = await lastLines(host, CERTBOT_LOG, SEARCHED_LINES);
  const errors = lines.filter((line) => /:ERROR:|^ *Detail: /.test(line)).slice(-MOST_ERRORS);
  if (errors.length > 0) notes.say(`From certbot's last run, in ${CERTBOT_LOG}:`);
  for (const line of errors) notes.log(null, line.replace(/,\d+:ERROR:[\w.]+:/, " ").trim());
}

export const explain: Explainer = async (inquiry, notes) => {
  // The id of a certificate that is served in place of its file has the server's unit before the path.
  const [, unit, path = inquiry.subject] = /^(\w+):(\/.*)/s.exec(inquiry.subject) ?? [];
  if (unit) notes.say(`The renewed certificate is in ${path}.`);
  await notes.attempt("the certificate", () => noteCertificate(inquiry, notes, path));
  if (isOfSite(inquiry)) {
    const sites = (await noteSites(inquiry, notes, path)).filter(({ server }) => server.unit === unit);
    if (unit)
      return void (await notes.attempt("the served certificate", () => noteServed(inquiry, notes, sites)));
  }
  await noteSchedule(inquiry, notes, RENEWERS, "No timer or cron job of a known ACME client was found.");
  if (inquiry.subject.includes("/letsencrypt/"))
    await look(notes, "certbot's log", () => noteCertbotErrors(inquiry, notes));
};
