# A test sends each operation's examples to the service with just the scopes named here, and holds
# the answers to these schemas. It fails for a route that is missing.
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

paths:

components:
  securitySchemes:
    token: {type: http, scheme: bearer, bearerFormat: JWT}

  parameters:
    cursor: {name: cursor, in: query, description: "From the page before.", schema: {type: string}}
    page_size: {name: page_size, in: query, schema: {type: integer, default: 64, maximum: 1024}}
    table: {name: table, in: path, required: true, schema: {type: string}, example: clients}
    tenant: {name: tenant, in: path, required: true, schema: {type: string}, example: acme}
    once: {name: Idempotency-Key, in: header, description: "For 24 hours, a repeat gets the first result.", schema: {type: string}}
    pin: {name: Varve-Fingerprint, in: header, description: "The schema that the caller was built for.", schema: {type: string}}
    if_match: {name: If-Match, in: header, description: "The row's ETag, or *.", schema: {type: string}}
    if_none_match: {name: If-None-Match, in: header, description: "The row's ETag, or *.", schema: {type: string}}

  responses:
    Problem:
      description: The request was refused, or failed.
      headers:
        X-Request-Id: {schema: {type: string}}
        Retry-After: {description: "Seconds, where waiting helps.", schema: {type: integer}}
      content: {application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}}

  schemas:
    Problem:
      description: "RFC 9457. Tell problems apart by code."
      type: object
      required: [title, status, code, detail, context, request_id]
      properties:
        title: {type: string}
        status: {type: integer}
        code: {type: string, enum: [invalid_argument, unauthenticated, permission_denied, not_found, already_exists, conflict, incompatible_schema, too_large, exhausted, unavailable, corrupt, outcome_unknown, deadline_exceeded, internal]}
        detail: {type: string}
        context: {$ref: "#/components/schemas/Texts"}
        request_id: {type: string}
    Texts:
      type: object
      additionalProperties: {type: string}
