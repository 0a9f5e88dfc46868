paths:
  /v1/events:
    post:
      operationId: applyEvents
      tags: [events]
      summary: "Apply events, and park those that do not fit yet"
      description: "The body may also be JSON Lines."
      security: [{token: ["events:write"]}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {oneOf: [{$ref: "#/components/schemas/Event"}, {type: array, items: {$ref: "#/components/schemas/Event"}}]}
            example: {id: e-2, table: clients, type: update, row: {id: c-1, tier: gold}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/EventResultPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/pending:
    get:
      operationId: countPending
      tags: [events]
      summary: "Count the pending events of each table"
      security: [{token: ["events:read"]}]
      parameters:
        - {name: table, in: query, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/PendingTablePage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/pending/events:
    get:
      operationId: listPending
      tags: [events]
      summary: "List the pending events, with their reasons"
      security: [{token: ["events:read"]}]
      parameters:
        - {name: table, in: query, schema: {type: string}}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/PendingEventPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/pending/replay:
    post:
      operationId: replayPending
      tags: [events]
      summary: "Try the pending events again"
      security: [{token: ["events:write"]}]
      parameters:
        - {name: table, in: query, schema: {type: string}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/EventReplay"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/pending/discard:
    post:
      operationId: discardPending
      tags: [events]
      summary: "Discard pending events"
      security: [{token: ["events:discard"]}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Discard"}
            example: {ids: [e-1], note: Sent by mistake}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Discarded"}}}}
        default: {$ref: "#/components/responses/Problem"}

components:
  schemas:
    Event:
      type: object
      required: [id, table, type, row]
      properties:
        id: {type: string}
        table: {type: string}
        type: {type: string, enum: [insert, update, delete]}
        row: {$ref: "#/components/schemas/Row"}
        schema_version: {type: integer}
        table_hash: {type: string}
    EventResult:
      type: object
      required: [id, outcome, reasons]
      properties:
        id: {type: [string, "null"]}
        outcome: {type: string, enum: [applied, parked, duplicate, rejected]}
        reasons: {type: array, items: {type: string}}
    PendingTable:
      type: object
      required: [table, pending, expired, oldest, over_threshold]
      properties:
        table: {type: string}
        pending: {type: integer}
        expired: {type: integer}
        oldest: {type: string, format: date-time}
        over_threshold: {type: boolean}
    PendingEvent:
      type: object
      required: [id, table, parked_at, expired, reasons, tries, error, event]
      properties:
        id: {type: string}
        table: {type: string}
        parked_at: {type: string, format: date-time}
        expired: {type: boolean}
        reasons: {type: array, items: {type: string}}
        tries: {type: integer}
        error: {type: [string, "null"]}
        event: {$ref: "#/components/schemas/Event"}
    EventReplay:
      type: object
      required: [replayed, failed, remaining]
      properties:
        replayed: {type: integer}
        failed: {type: integer}
        remaining: {type: integer}
    Discard:
      description: "Has ids, expired or all."
      type: object
      properties:
        ids: {type: array, items: {type: string}}
        table: {type: string}
        expired: {type: boolean}
        all: {type: boolean}
        note: {type: string}
    Discarded:
      type: object
      required: [discarded]
      properties:
        discarded: {type: integer}
    EventResultPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/EventResult"}}
        cursor: {type: [string, "null"]}
    PendingTablePage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/PendingTable"}}
        cursor: {type: [string, "null"]}
    PendingEventPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/PendingEvent"}}
        cursor: {type: [string, "null"]}
