/** Who may import whom, as rules for dependency-cruiser. docs/architecture.md has the picture. */

/** Each folder of src/, and the others that it may import. */
const LAYERS = {
  app: ["components", "lib", "server", "api"],
  components: ["hooks", "lib", "workers", "uploader", "media", "api"],
  hooks: [],
  lib: [],
  workers: ["uploader", "media", "api"],
  uploader: ["api"],
  media: ["api"],
  api: [],
  server: ["media", "api"],
  transcoder: ["server", "media", "api"],
  cli: ["uploader", "transcoder", "media", "server", "local-store", "api"],
  "local-store": [],
};

/** The floors of src/server, from the top. Each may import itself and those below it. */
const FLOORS = [
  ["services.ts", "instance.ts", "http"],
  ["uploads", "library", "links", "copies", "captions", "adoption", "upkeep", "doctor"],
  ["access", "search"],
  ["records"],
  ["storage"],
  ["settings"],
];

export const UNIT_TEST = "^src/.*\\.test\\.tsx?$";

const within = (folder, names) => `^${folder}/(${names.join("|").replaceAll(".", "\\.")})(/|$)`;
const packages = (...names) => `(^|node_modules/)(@types/)?(${names.join("|")})(/|$)`;
const code = (path, ...except) => ({ path, pathNot: [UNIT_TEST, ...except] });
const portable = code(within("src", ["uploader", "media", "api"]));

/** The folders and files that have a place. Any other would escape the rules. */
export const PLACES = [
  {
    folder: "src",
    placed: within("src", [...Object.keys(LAYERS), "proxy.ts", "instrumentation-client.ts"]),
    kind: "layer",
  },
  { folder: "src/server", placed: within("src/server", FLOORS.flat()), kind: "floor" },
];

export const RULES = [
  { name: "file-circle", comment: "These files import each other.", from: {}, to: { circular: true } },
  ...Object.entries(LAYERS).map(([layer, below]) => ({
    name: `layer-${layer}`,
    comment: `src/${layer} may import only: ${below.join(", ") || "itself"}.`,
    from: code(`^src/${layer}/`),
    to: { path: "^src/", pathNot: within("src", [layer, ...below]) },
  })),
  ...FLOORS.slice(1).map((floor, above) => ({
    name: `floor-${floor[0]}`,
    comment: "This import points up the server's floors.",
    from: code(within("src/server", floor)),
    to: { path: within("src/server", FLOORS.slice(0, above + 1).flat()) },
  })),
  {
    name: "access-and-search",
    comment: "Neither of access and search imports the other.",
    from: code("^src/server/(access|search)/"),
    to: { path: "^src/server/(access|search)/", pathNot: "^src/server/$1/" },
  },
  {
    name: "shadcn",
    comment: "components/ui holds shadcn/ui's components alone, which `shadcn add` may replace.",
    from: code("^src/components/ui/"),
    to: { path: "^src/", pathNot: "^src/(components/ui|hooks|lib)/" },
  },
  {
    name: "tests-and-tools",
    comment: "The product imports no test, test rig or tool.",
    from: code("^src/"),
    to: { path: ["^(testing|e2e|bench|scripts)/", UNIT_TEST] },
  },
  {
    name: "unit-test",
    comment: "Nothing imports a unit test.",
    from: { pathNot: "^src/" },
    to: { path: UNIT_TEST },
  },
  {
    name: "aws-sdk",
    comment: "Only src/server/storage imports the AWS SDK.",
    from: code("^src/", "^src/server/storage/"),
    to: { path: packages("@aws-sdk", "@smithy") },
  },
  {
    name: "framework",
    comment: "This folder runs outside the app too.",
    from: portable,
    to: { path: packages("react", "react-dom", "next") },
  },
  {
    name: "node",
    comment: "This folder runs in the browser too.",
    from: portable,
    to: { dependencyTypes: ["core"] },
  },
  {
    name: "not-found",
    comment: "This import leads to no file, so it can't be checked.",
    from: {},
    to: { couldNotResolve: true, path: "^(\\.|@/)" },
  },
];
