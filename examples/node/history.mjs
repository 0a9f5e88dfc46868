// Prints a table's history, newest first, with nothing of Varve but its .proto files:
//
//   npm install --prefix examples/node
//   VARVE_TOKEN=$(./varve token issue) node examples/node/history.mjs 127.0.0.1:7411 clients
import { fileURLToPath } from "node:url";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const [address, table, limit = "0"] = process.argv.slice(2);
if (!table) {
  console.error("Usage: node history.mjs HOST:PORT TABLE [ENTRIES_PER_CALL]");
  process.exit(2);
}

const definition = protoLoader.loadSync("varve/v1/catalog.proto", {
  includeDirs: [fileURLToPath(new URL("../../client/src/main/proto", import.meta.url))],
  keepCase: true,
  longs: String,
});
const { Catalog } = grpc.loadPackageDefinition(definition).varve.v1;
const catalog = new Catalog(address, grpc.credentials.createInsecure());
const metadata = new grpc.Metadata();
metadata.set("authorization", `Bearer ${process.env.VARVE_TOKEN}`);

try {
  let cursor = "";
  do {
    const request = { table, descending: true, limit: Number(limit), cursor };
    cursor = "";
    for await (const entry of catalog.GetFingerprintHistory(request, metadata)) {
      console.log(entry.generation, entry.fingerprint, entry.migrated_by, entry.note ?? "");
      cursor = entry.cursor;
    }
  } while (cursor);
} catch (error) {
  console.error(`${error.metadata?.get("varve-code")[0] ?? "error"}: ${error.details ?? error}`);
  process.exitCode = 1;
} finally {
  catalog.close();
}
