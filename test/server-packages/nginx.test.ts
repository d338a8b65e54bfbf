import { testServerLife } from "./server-life.ts";

testServerLife("nginx", {
  requests: `curl -fsS -o /dev/null http://127.0.0.1/
    curl -fsS -o /dev/null http://127.0.0.1:9100/metrics
    runuser -u postgres -- psql -c 'select 1'
    redis-cli set greeting hello
    getent hosts localhost
    doveadm who`,
  trueAlerts: {
    "unit:isc-dhcp-server.service": "It fails as it ships, until it is given a subnet.",
  },
});
