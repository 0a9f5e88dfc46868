paths:
  /v1/ledger:
    get:
      operationId: listEntries
      tags: [ledger]
      summary: "List the ledger's entries"
      security: [{token: ["ledger:read"]}]
      parameters:
        - {name: from, in: query, schema: {type: integer}}
        - {name: to, in: query, schema: {type: integer}}
        - {$ref: "#/components/parameters/page_size"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/EntryPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/ledger/verify:
    post:
      operationId: verifyLedger
      tags: [ledger]
      summary: "Verify the ledger, against a checkpoint if one is sent"
      description: "A broken ledger is a 200 too."
      security: [{token: ["ledger:read"]}]
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Checkpoint"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Verification"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/ledger/checkpoint:
    get:
      operationId: getCheckpoint
      tags: [ledger]
      summary: "Get a signed checkpoint"
      security: [{token: ["ledger:read"]}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Checkpoint"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/ledger/proof:
    get:
      operationId: getProof
      tags: [ledger]
      summary: "Prove an entry (seq), or that the ledger has only grown (since_size)"
      security: [{token: ["ledger:read"]}]
      parameters:
        - {name: seq, in: query, schema: {type: integer}, example: 2}
        - {name: since_size, in: query, schema: {type: integer}}
        - {name: size, in: query, schema: {type: integer}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Proof"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/ledger/keys:
    get:
      operationId: listLedgerKeys
      tags: [ledger]
      summary: "List the keys that sign checkpoints, newest first"
      security: [{token: ["ledger:read"]}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/LedgerKeyPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/ledger/peaks:
    get:
      operationId: getPeaks
      tags: [ledger]
      summary: "Get the tree's peaks at a size, for an export that starts after it"
      security: [{token: ["ledger:read"]}]
      parameters:
        - {name: size, in: query, schema: {type: integer}, example: 3}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Peaks"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/ledger/expire:
    post:
      operationId: expireEntries
      tags: [ledger]
      summary: "Remove the entries that are past retention"
      security: [{token: ["ledger:expire"]}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/ExpiredEntries"}}}}
        default: {$ref: "#/components/responses/Problem"}

components:
  schemas:
    Entry:
      type: object
      required: [seq, audit_id, tenant_id, event_at, actor_did, event_type, payload_json, prev_audit_hash]
      properties:
        seq: {type: integer}
        audit_id: {type: string}
        tenant_id: {type: string}
        event_at: {type: integer}
        actor_did: {type: string}
        event_type: {type: string}
        payload_json: {type: string}
        prev_audit_hash: {type: string}
    EntryPage:
      type: object
      required: [items, cursor, size]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Entry"}}
        cursor: {type: [string, "null"]}
        size: {type: integer}
    Verification:
      type: object
      required: [intact, verified, expired, first_bad_seq, problem, warnings]
      properties:
        intact: {type: boolean}
        verified: {type: integer}
        expired: {type: integer}
        first_bad_seq: {type: [integer, "null"]}
        problem: {type: [string, "null"]}
        warnings: {type: array, items: {type: string}}
    Checkpoint:
      type: object
      required: [origin, size, root, checkpoint]
      properties:
        origin: {type: string}
        size: {type: integer}
        root: {type: string}
        checkpoint: {type: string}
    Proof:
      type: object
      required: [type, tree_size, hashes, checkpoint]
      properties:
        type: {type: string, enum: [inclusion, consistency]}
        entry: {$ref: "#/components/schemas/Entry"}
        since_size: {type: integer}
        tree_size: {type: integer}
        hashes: {type: array, items: {type: string}}
        checkpoint: {type: string}
    LedgerKey:
      type: object
      required: [key_id, public_key]
      properties:
        key_id: {type: string}
        public_key: {type: string}
    Peaks:
      type: object
      required: [size, peaks]
      properties:
        size: {type: integer}
        peaks: {type: array, items: {type: string}}
    ExpiredEntries:
      type: object
      required: [expired]
      properties:
        expired: {type: integer}
    LedgerKeyPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/LedgerKey"}}
        cursor: {type: [string, "null"]}
