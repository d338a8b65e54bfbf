// Joins the bundler's ES module chunks into one script in which each chunk is a function. V8 then compiles
// and caches only the chunks that a run reaches. The bundler's chunks import each other without cycles.

const STATIC_IMPORT = /\bimport ?(?:\{([^}]*)\} ?from ?)?"\.\/([\w-]+\.js)";?/g;
const DYNAMIC_IMPORT = /\bimport\("\.\/([\w-]+\.c?js)"\)/g;
const EXPORTS = /\bexport ?\{([^}]*)\};?\s*$/;

/** All that the bundler makes of a CommonJS module that is imported late. The call may be repeated. */
const DEFAULT_EXPORT = /\bexport default ([\w$]+\(\));\s*$/;

const pairs = (list) =>
  list.split(",").flatMap((item) => (item.trim() ? [item.trim().split(/\s+as\s+/)] : []));

function chunkAsFunction(code, indexOf) {
  const importing = (_, names = "", file) =>
    `var{${pairs(names).map(([theirs, ours = theirs]) => `${theirs}:${ours}`)}}=$load(${indexOf(file)});`;
  // A .cjs file is bundled apart.
  const importingLater = (_, file) =>
    file.endsWith(".cjs") ? `$apart("./${file}")` : `$import(${indexOf(file)})`;
  const exporting = (_, names) =>
    `return{${pairs(names).map(([ours, theirs = ours]) => `${theirs}:${ours}`)}}`;
  return `function(){${code.replace(STATIC_IMPORT, importing).replace(DYNAMIC_IMPORT, importingLater).replace(EXPORTS, exporting).replace(DEFAULT_EXPORT, "return{...$1,default:$1}")}}`;
}

/** `chunks` maps file names to code. The script is a function of `require` that gives the entry's exports. */
export function linkChunks(chunks, entry) {
  const names = [...chunks.keys()];
  const indexOf = (file) => names.indexOf(file);
  return `(function(require){"use strict";
var $chunks=[${[...chunks.values()].map((code) => chunkAsFunction(code, indexOf)).join(",\n")}],$loaded=[];
function $load(index){return $loaded[index]??=$chunks[index]()??{}}
async function $import(index){return $load(index)}
async function $apart(file){return require(file)}
return $load(${indexOf(entry)})})`;
}
