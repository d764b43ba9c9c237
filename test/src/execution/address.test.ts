import { expect, test } from "vitest";
import { withoutPasswords } from "../../../src/cli/queue-options.js";
import { parseAddress } from "../../../src/execution/queue/address.js";
import { folderWith } from "../samples.js";

test.each([
  ["redis://head", { host: "head", port: 6379, db: 0 }, "redis://head:6379"],
  ["redis://[::1]:7000/3", { host: "::1", port: 7000, db: 3 }, "redis://[::1]:7000/3"],
  ["redis://:a%2Fb%@head/", { password: "a/b%" }, "redis://head:6379"],
  ["redis://secret@head", { password: "secret" }, "redis://head:6379"],
  ["rediss://ann:s%C3%A9@head:1", { username: "ann", password: "sé", tls: { servername: "head" } }, "rediss://head:1"],
])("%s is read, and shown without its password", (text, server, shown) => {
  expect(parseAddress(text, {})).toMatchObject({ server, shown });
});

test("the variable gives the password, unless the address does", () => {
  const environment = { HALOCLINE_QUEUE_PASSWORD: "kept" };
  expect(parseAddress("redis://ann@head", environment).server).toMatchObject({ username: "ann", password: "kept" });
  expect(parseAddress("redis://:typed@head", environment).server.password).toBe("typed");
});

test.each(["", "head:6379", "http://head", "redis://", "redis://head:99999", "redis://:hun/ter2@head", "redis://h?x"])(
  "%j is refused, and not repeated",
  (text) => {
    expect(() => parseAddress(text, {})).toThrow(/^--queue: this is not the address of a Redis server\n(?!.*ter2)/);
  },
);

test("settings for TLS are refused where they would not protect anything", () => {
  const path = folderWith({ "ca.pem": "-----BEGIN CERTIFICATE-----", "ca.der": "0\u0082" });
  const reading = (text, environment) => () => parseAddress(text, environment);
  expect(reading("redis://head", { HALOCLINE_QUEUE_CA: path("ca.pem") })).toThrow("in the clear");
  expect(reading("rediss://head", { HALOCLINE_QUEUE_CA: path("ca.der") })).toThrow("not a PEM file");
  expect(reading("rediss://head", { HALOCLINE_QUEUE_CA: path("none") })).toThrow(path("none"));
  expect(reading("rediss://head", { HALOCLINE_QUEUE_KEY: path("ca.pem") })).toThrow("go together");
  expect(reading("rediss://head", { HALOCLINE_QUEUE_KEY: "-----BEGIN hunter2" })).toThrow(
    /^(?!.*hunter2).*not a path/s,
  );
});

test("a flag that is misspelt is repeated without its password", () => {
  expect(withoutPasswords("unknown option '--qeue=redis://:a@b@head'")).toBe(
    "unknown option '--qeue=redis://***@head'",
  );
});
