import { expect, test } from "vitest";
import { bytesOf, diskSource } from "../../testing/simulation/files";
import { refusal } from "../../testing/simulation/store";
import { World } from "../../testing/simulation/world";
import { mixedContent } from "./failures";

const film = bytesOf(3050, "film");
const clip = bytesOf(80, "clip");
const failedWith = (pattern) => ({ status: "failed", message: expect.stringMatching(pattern) });

test("a part that is cut at 90% is sent again, and progress never goes back", async () => {
  const world = new World({ network: { perConnection: 100 } });
  world.traffic.putFault = ({ attempt }) => attempt === 1 && { cutAt: 0.9 };
  await world.upload({ film, clip });
  world.expectOnly({ film, clip });
  for (const [name, bytes] of Object.entries({ film, clip })) {
    const sent = world.page.history.filter(({ key }) => key === name).map(({ sent }) => sent);
    expect(sent).toEqual(sent.toSorted((a, b) => a - b));
    expect(sent.at(-1)).toBe(bytes.length);
  }
});

test.each(["flip", "never-answer", "lose-answer", "hang"])(
  "a part and a simple upload that meet %s are sent again",
  async (fault) => {
    const world = new World();
    world.traffic.putFault = ({ id, partNumber = 3, attempt }) =>
      id !== "probe" && partNumber === 3 && attempt === 1 && fault;
    await world.upload({ film, clip });
    world.expectOnly({ film, clip });
    expect(world.traffic.puts.filter(({ attempt }) => attempt > 1)).toHaveLength(2);
  },
);

test.each([
  ["everything", (traffic, down) => (traffic.offline = down)],
  ["the store", (traffic, down) => (traffic.putFault = () => down && "refuse")],
])(
  "when %s refuses connections for a minute, it waits, and goes on within 5 s of the return",
  async (_, set) => {
    const world = new World();
    world.page.add({ film });
    await world.untilParts(6);
    set(world.traffic, true);
    await world.clock.run(60_000);
    expect(world.page.state("film")).toEqual({ status: "waiting", reason: "offline" });
    set(world.traffic, false);
    await world.page.settle(5000);
    world.expectOnly({ film });
  },
);

test.each([
  ["sleeping", async (world) => world.clock.jump(3_600_000)],
  [
    "being offline",
    async (world) => {
      world.traffic.offline = true;
      await world.clock.run(120_000);
      world.traffic.offline = false;
    },
  ],
])("after %s past the URLs' life, it signs again", async (_, interrupt) => {
  const world = new World({ urlSeconds: 60 });
  world.page.add({ film, clip });
  await world.untilParts(6);
  await interrupt(world);
  await world.page.settle();
  world.expectOnly({ film, clip });
});

test.each([
  [500, "InternalError"],
  [503, "SlowDown"],
  [429, "TooManyRequests"],
  [400, "RequestTimeout"],
  [200, "InternalError"],
  [403, "AccessDenied"],
])("%i %s to every fifth request loses nothing", async (status, code) => {
  const world = new World();
  let requests = 0;
  world.traffic.putFault = () => ++requests % 5 === 0 && refusal(status, code);
  world.traffic.callFault = () => ++requests % 5 === 0 && { error: "storage_unavailable" };
  await world.upload({ film, clip });
  world.expectOnly({ film, clip });
});

test("a busy store is asked ever more rarely, and not by all parts in step", async () => {
  const world = new World();
  const bytes = bytesOf(600);
  world.traffic.putFault = ({ attempt }) => attempt < 8 && refusal(503, "SlowDown");
  await world.upload({ bytes });
  world.expectOnly({ bytes });
  const times = world.traffic.puts.filter(({ partNumber }) => partNumber === 1).map(({ at }) => at);
  expect(times[7] - times[6]).toBeGreaterThan(10 * (times[1] - times[0]));
  expect(new Set(world.traffic.puts.filter(({ attempt }) => attempt === 5).map(({ at }) => at)).size).toBe(6);
});

test("a bucket whose CORS rules hide ETags gets the whole file", async () => {
  const world = new World({ hidesEtags: true });
  await world.upload({ film, clip });
  world.expectOnly({ film, clip });
});

test("a bucket whose CORS rules allow only GET stops the upload soon, and Retry works once they are mended", async () => {
  const world = new World({ hosts: ["a", "b"], answersWithoutCors: async () => true });
  world.traffic.putFault = () => "refuse";
  await world.upload({ film, clip }, 15_000);
  for (const key of ["film", "clip"]) expect(world.page.state(key)).toEqual(failedWith(/CORS.*Allow PUT/));
  world.traffic.putFault = () => false;
  world.page.engine.resume(["film", "clip"]);
  await world.page.settle();
  world.expectOnly({ film, clip });
});

test("a CORS check that gets no answer counts as a lost network", async () => {
  const answersWithoutCors = (_, signal) =>
    new Promise((_, reject) => (signal.onabort = () => reject(signal.reason)));
  const world = new World({ answersWithoutCors });
  world.traffic.putFault = ({ at }) => at < 30_000 && "refuse";
  await world.upload({ clip });
  world.expectOnly({ clip });
});

test.each([
  ["an HTTP store behind an HTTPS page", mixedContent("store"), /HTTPS.*HTTP/],
  ["a wrong secret key", refusal(403, "SignatureDoesNotMatch"), /SignatureDoesNotMatch.*secret key/],
  ["missing permissions", refusal(403, "AccessDenied"), /AccessDenied.*doctor/],
  ["a proxy's size limit", { status: 413, body: "<html>" }, /HTTP 413.*size limit/],
])("%s stops the upload with the cause", async (_, fault, message) => {
  const world = new World();
  world.traffic.putFault = () => fault;
  await world.upload({ film, clip }, 30_000);
  for (const key of ["film", "clip"]) expect(world.page.state(key)).toEqual(failedWith(message));
  world.expectOnly({});
});

test("a full store says so, keeps what it has, and takes the rest once there is room", async () => {
  const world = new World();
  await world.upload({ clip });
  world.page.add({ film });
  await world.untilParts(12);
  world.store.full = true;
  await world.page.settle();
  expect(world.page.state("film")).toEqual(failedWith(/storage is full/));
  world.expectVideos({ clip });

  const missing = 31 - world.store.partCount;
  world.store.full = false;
  world.traffic.puts.length = 0;
  world.page.engine.resume(["film"]);
  await world.page.settle();
  world.expectOnly({ film, clip });
  expect(world.traffic.puts).toHaveLength(missing);
});

test.each([
  ["changed", bytesOf(film.length, "other")],
  ["deleted", undefined],
])("a file that is %s midway stops with the cause, and nothing is listed", async (_, bytes) => {
  const world = new World();
  const file = { bytes: film };
  world.page.add({ film: diskSource(file) });
  await world.untilParts(6);
  file.bytes = bytes;
  await world.page.settle();
  expect(world.page.state("film")).toEqual(failedWith(/changed, moved or deleted/));
  world.expectVideos({});
});

test.each([
  ["lose-answer", 0],
  ["never-answer", 0],
  [{ error: "storage_unavailable" }, 0],
  [false, 20_000],
])("a Complete that meets %j and takes %i ms makes one video", async (fault, joiningMs) => {
  const world = new World();
  world.gallery.joiningMs = joiningMs;
  world.traffic.callFault = (name) => name === "complete" && world.traffic.count(name) === 1 && fault;
  await world.upload({ film });
  world.expectOnly({ film });
  expect(world.page.state("film").status).toBe("done");
  expect(world.traffic.puts).toHaveLength(31);
});

test("when Complete finds a part missing, only that part is sent again", async () => {
  const world = new World();
  world.page.add({ film });
  await world.untilCall("complete");
  for (const { parts } of world.store.uploads.values()) parts.delete(7);
  await world.page.settle();
  world.expectOnly({ film });
  expect(world.traffic.puts).toHaveLength(32);
});

test.each([
  ["the session has expired", { error: "signed_out" }, "signed-out"],
  ["the app is down", "refuse", "offline"],
  ["a proxy answers for the app", "intercept", "intercepted"],
])("while %s it waits, then goes on and sends nothing again", async (_, fault, reason) => {
  const world = new World();
  world.page.add({ film });
  await world.untilParts(1);
  world.traffic.callFault = () => fault;
  await world.clock.run(60_000);
  expect(world.page.state("film")).toEqual({ status: "waiting", reason });
  world.traffic.callFault = () => false;
  await world.page.settle();
  world.expectOnly({ film });
  expect(world.traffic.puts).toHaveLength(31);
});

test("an upload that the store dropped starts over even if a browser may not read the refusal", async () => {
  const world = new World();
  world.page.add({ film });
  await world.untilParts(6);
  const [dropped] = world.store.uploads.keys();
  world.store.uploads.clear();
  world.traffic.putFault = ({ uploadId }) => uploadId === dropped && "refuse";
  await world.page.settle();
  world.expectOnly({ film });
});

test("files that the gallery refuses fail alone, and the rest of their batch goes on", async () => {
  const world = new World();
  const good = { a: bytesOf(50, "a"), b: bytesOf(50, "b"), c: bytesOf(50, "c") };
  world.page.add({ a: good.a, b: good.b, empty: new Uint8Array(), c: good.c });
  world.page.add({ notes: clip }, "text/plain");
  await world.page.settle();
  world.expectOnly(good);
  expect(world.page.state("empty").status).toBe("failed");
  expect(world.page.state("notes")).toEqual(failedWith(/must be a video type/));
});
