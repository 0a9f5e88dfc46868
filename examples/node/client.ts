// Puts a row and queries it over HTTP, with types generated from the service's own description:
//
//   npm install
//   npx openapi-typescript http://127.0.0.1:7410/openapi.yaml -o varve.d.ts
//   npx tsc --strict --noEmit --target es2022 --module preserve client.ts
import createClient from "openapi-fetch";
import type { components, paths } from "./varve";

type Row = components["schemas"]["Row"];
type Filter = components["schemas"]["Filter"];

export async function putAndFind(baseUrl: string, token: string): Promise<Row[]> {
  const varve = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${token}` } });
  const params = { path: { table: "clients" } };

  const put = await varve.POST("/v1/tables/{table}/records", { params, body: { id: "c-2", name: "Café Nord" } });
  if (put.error) throw new Error(put.error.detail);

  const where: Filter = { and: [{ prefix: ["id", "c-"] }, { not: { is_null: "name" } }, { in: ["id", ["c-1", "c-2"]] }] };
  const found = await varve.POST("/v1/tables/{table}/query", { params, body: { where, limit: 10 } });
  if (found.error) throw new Error(found.error.detail);
  return "items" in found.data ? found.data.items : [];
}
