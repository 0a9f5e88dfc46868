# The parts of /openapi.yaml that no controller declares. OpenApiDocument merges them into the generated document.
openapi: 3.1.0
info:
  title: Varve
  version: "1"
  description: >-
    A multi-tenant record store whose schemas have a memory. The tenant comes from the token. A page ends the list only
    when its cursor is null. Later releases may add members to any object. Every GET honours If-Match, with 409, and
    If-None-Match, with 304. Any other operation refuses those headers unless it lists them.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers: [{url: /}]

# micronaut-management serves these.
paths:
  /health:
    get:
      operationId: getHealth
      tags: [service]
      summary: The same as readiness.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Up"}
        "503": {$ref: "#/components/responses/Down"}
        default: {$ref: "#/components/responses/Problem"}
  /health/readiness:
    get:
      operationId: getReadiness
      tags: [service]
      summary: Tell whether the store accepts writes.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Up"}
        "503": {$ref: "#/components/responses/Down"}
        default: {$ref: "#/components/responses/Problem"}
  /health/liveness:
    get:
      operationId: getLiveness
      tags: [service]
      summary: Tell whether the process answers.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Up"}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, bearerFormat: JWT}

  # One of these replaces a route's parameter of the same name and place.
  parameters:
    cursor: {name: cursor, in: query, description: "From the page before.", schema: {type: string}}
    page_size: {name: page_size, in: query, schema: {type: integer, default: 64, maximum: 1024}}
    table: {name: table, in: path, required: true, schema: {type: string}, example: clients}
    tenant: {name: tenant, in: path, required: true, schema: {type: string}, example: acme}
    key: {name: key, in: path, required: true, schema: {type: string}, example: c-1}
    key_values: {name: key, in: query, required: true, schema: {type: array, items: {type: string}}, example: [c-1]}
    version: {name: version, in: query, required: true, schema: {type: string}, example: "1"}
    verdict: {name: verdict, in: query, schema: {type: array, items: {$ref: "#/components/schemas/Verdict"}}}
    Idempotency-Key: {name: Idempotency-Key, in: header, description: "For 24 hours, a repeat gets the first result.", schema: {type: string}}
    pin: {name: Varve-Fingerprint, in: header, description: "The schema that the caller was built for.", schema: {type: string}}
    if_match: {name: If-Match, in: header, description: "The row's ETag, or *.", schema: {type: string}}
    if_none_match: {name: If-None-Match, in: header, description: "The row's ETag, or *.", schema: {type: string}}

  responses:
    Up: {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
    Down: {description: The store is down, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
    QueryResult:
      description: "A page of rows, or how the query was run. With format=csv, every row as text/csv instead."
      content:
        application/json:
          schema: {oneOf: [{$ref: "#/components/schemas/RowPage"}, {$ref: "#/components/schemas/Explanation"}]}
    AggregateResult:
      description: The totals, or how they were computed.
      content:
        application/json:
          schema: {oneOf: [{$ref: "#/components/schemas/Totals"}, {$ref: "#/components/schemas/Explanation"}]}
    Problem:
      description: The request was refused, or failed.
      headers:
        X-Request-Id: {schema: {type: string}}
        Retry-After: {description: "Seconds, where waiting helps.", schema: {type: integer}}
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}

  schemas:
    # No operation refers to these two. Clients that were generated from release 0.1 name them.
    Fingerprint: {type: string, pattern: "^0x[0-9a-f]{16}$"}
    Texts: {type: object, additionalProperties: {type: string}}
    RowPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Row"}}
        cursor: {type: [string, "null"]}
