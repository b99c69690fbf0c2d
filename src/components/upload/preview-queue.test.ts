import { expect, test, vi } from "vitest";
import { PreviewQueue } from "./preview-queue";

test("the newest video's previews come first, and each video's keep their order", async () => {
  const asked = [];
  vi.stubGlobal(
    "Worker",
    class {
      postMessage(request) {
        asked.push(request);
        queueMicrotask(() => this.onmessage({ data: {} }));
      }
    },
  );
  const queue = new PreviewQueue(() => 0);
  const [old, automatic, chosen] = [{ videoId: "old" }, { videoId: "new" }, { videoId: "new", posterAt: 3 }];
  await Promise.all([old, automatic, chosen].map((request) => queue.make(request)));
  expect(asked).toEqual([automatic, chosen, old]);
});
