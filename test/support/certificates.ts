import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { NOW } from "./machine.ts";

const AUTHORITY = `[ca]\ndefault_ca=own\n[own]\ndatabase=index\nnew_certs_dir=.\nrand_serial=yes\nunique_subject=no
default_md=sha256\npolicy=any\ncopy_extensions=copy\n[any]\ncommonName=optional\norganizationName=optional\n`;

/** A real certificate from openssl, valid between two times that are given in days from NOW. */
export function makeCertificate(machine, name, from, until, { issuer, subject = `/CN=${name}` } = {}) {
  machine.write({ "/ca/config": AUTHORITY, "/ca/index": "" });
  const openssl = (words) =>
    execFileSync("openssl", words.split(" "), { cwd: machine.path("/ca"), stdio: "pipe" });
  const stamp = (days) => new Date(NOW + days * 86_400_000).toISOString().replace(/[-:T]|\.\d+/g, "");
  openssl(
    `req -new -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key -out ${name}.csr -subj ${subject} -addext subjectAltName=DNS:${name}`,
  );
  const signer = issuer ? `-cert ${issuer}.pem -keyfile ${issuer}.key` : `-selfsign -keyfile ${name}.key`;
  openssl(
    `ca -batch -notext -config config ${signer} -in ${name}.csr -out ${name}.pem -startdate ${stamp(from)} -enddate ${stamp(until)}`,
  );
  const pem = machine.read(`/ca/${name}.pem`);
  return { pem, der: new X509Certificate(pem).raw, key: machine.read(`/ca/${name}.key`) };
}
