// Bun runs this to make the standalone program. It prints the source files that went in, as JSON.
//   bun compile.mjs TARGET RUNTIME CPU [BYTECODE_ORDER_FILE...]
import { projectRoot, sharedDefines, sharedPlugins } from "./bundle.mjs";

const [outfile, executablePath, cpu, ...bytecodeOrder] = process.argv.slice(2);

process.chdir(projectRoot);
const { metafile } = await Bun.build({
  entrypoints: ["src/cli/standalone.ts"],
  target: "bun",
  // A run then loads only the chunks that it reaches.
  format: "esm",
  splitting: true,
  minChunkSize: 4000,
  bytecode: true,
  minify: true,
  metafile: true,
  plugins: sharedPlugins,
  // Libraries ask where they are, and the answer would be the directory of the build.
  define: { ...sharedDefines, __dirname: '"/"' },
  compile: {
    outfile,
    target: `bun-linux-${cpu}`,
    // Bun would otherwise download the runtime of another CPU, unchecked.
    executablePath,
    ...(bytecodeOrder.length > 0 && { bytecodeOrder }),
    // A run is over before compiling to machine code could pay.
    jitPolicy: 100,
    // Root runs the program in any directory, so nothing that lies there may be read.
    autoloadDotenv: false,
    autoloadBunfig: false,
    autoloadTsconfig: false,
    autoloadPackageJson: false,
  },
});
console.log(JSON.stringify(Object.keys(metafile.inputs)));
