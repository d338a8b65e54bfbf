// A sysstatus plugin. Its settings come from the config: "plugins": { "starter": { "greeting": "Hi" } }

/** @type {import("./plugin-api.d.ts").Setup<{ greeting?: string, warn_above?: number }>} */
export default function setup(plugin) {
  const { greeting = "Hello", warn_above: limit = 1000 } = plugin.settings;
  const countTemporaryFiles = async () => (await plugin.run("ls", ["-A", "/tmp"])).split("\n").length - 1;

  // For templates: {starter.greeting} and {starter.tmp.files}
  plugin.fields({ greeting: () => greeting, tmp: { files: countTemporaryFiles } });

  plugin.section({
    title: "starter",
    collect: async () => ({
      rows: [
        ["Greeting", { text: greeting, colour: "Green" }],
        ["Files in /tmp", await countTemporaryFiles()],
      ],
    }),
  });

  plugin.alerts(async () => {
    const count = await countTemporaryFiles();
    return count > limit ? [{ severity: "warning", message: `/tmp holds ${count} files` }] : [];
  });
}
