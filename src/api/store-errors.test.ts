import { expect, test } from "vitest";
import { isStoreFull, quoteStore, refusalIn, withoutStoreQuote } from "./store-errors";

test.each([
  [true, 400, "XMinioAdminBucketQuotaExceeded", "Bucket quota exceeded"],
  [true, 507, "XMinioStorageFull", ""],
  [true, 403, "QuotaExceeded", ""],
  [true, 403, "AccessDenied", "Forbidden: Bucket size quota is reached, maximum total size of objects: 9"],
  [true, 403, "AccessDenied", "Forbidden: Object quota is reached, maximum objects for this bucket: 9"],
  [true, 403, "AccessDenied", "Cannot upload files, storage cap exceeded."],
  [false, 403, "AccessDenied", "Transaction cap exceeded, see the Caps & Alerts page"],
  [false, 403, "AccessDenied", "Access Denied"],
])("it is %s that a store is full which answers %i %s: %s", (isFull, status, code, message) => {
  expect(isStoreFull({ status, code, message })).toBe(isFull);
});

test("a store's message is decoded, put on one line, cut short and can be taken out again", () => {
  const quote = (message) => quoteStore("No.", refusalIn(400, `<Code>A</Code><Message>${message}</Message>`));
  expect(quote("&lt;a&gt; &#34;b&#x22; &amp;lt;\n\x1b[2J &#99999999;")).toBe(
    'No. The store says: “<a> "b" &lt; [2J &#99999999;”',
  );
  expect(quote("x".repeat(5000)).length).toBeLessThan(500);
  expect([quote("A"), quote(""), withoutStoreQuote(quote("secret"))]).toEqual(["No.", "No.", "No."]);
});
