paths:
  /v1/tables:
    get:
      operationId: listTables
      tags: [catalog]
      summary: "List the tables"
      security: [{token: ["catalog:read"]}]
      parameters:
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/TablePage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/tables/{table}:
    get:
      operationId: describeTable
      tags: [catalog]
      summary: "Get a table with its schema"
      security: [{token: ["catalog:read"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Table"}}}}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: ensureTable
      tags: [catalog]
      summary: "Make a table have this schema"
      description: "allow_breaking also needs the scope catalog:drop."
      security: [{token: ["catalog:write"]}]
      x-scope-for-flag: {allow_breaking: "catalog:drop"}
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {name: allow_breaking, in: query, schema: {type: boolean}}
        - {name: dry_run, in: query, schema: {type: boolean}}
        - {name: no_wait, in: query, schema: {type: boolean}}
        - {name: note, in: query, schema: {type: string}}
        - {$ref: "#/components/parameters/once"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/TableSchema"}
            example: {name: clients, primary_key: [id], columns: [{name: id, type: text}, {name: name, type: text}, {name: email, type: text}]}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Ensured"}}}}
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Ensured"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: dropTable
      tags: [catalog]
      summary: "Drop a table and its rows"
      security: [{token: ["catalog:drop"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {$ref: "#/components/parameters/once"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /v1/tables/{table}/history:
    get:
      operationId: listHistory
      tags: [catalog]
      summary: "List a table's generations"
      security: [{token: ["catalog:read"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {name: since_generation, in: query, schema: {type: integer}}
        - {name: descending, in: query, schema: {type: boolean}}
        - {name: with_snapshot, in: query, schema: {type: boolean}, example: true}
        - {$ref: "#/components/parameters/page_size"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/GenerationPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/tables/{table}/diff:
    get:
      operationId: diffGenerations
      tags: [catalog]
      summary: "Compare two generations"
      security: [{token: ["catalog:read"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {name: from, in: query, schema: {type: integer}, example: 1}
        - {name: to, in: query, schema: {type: integer}, example: 2}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Diff"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/tables/{table}/fingerprints/{fingerprint}:
    get:
      operationId: checkFingerprint
      tags: [catalog]
      summary: "Tell whether a client built for a schema still works"
      security: [{token: ["catalog:read"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {name: fingerprint, in: path, required: true, schema: {type: string}, example: "0x65098122dea01a9c"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Compatibility"}}}}
        default: {$ref: "#/components/responses/Problem"}

components:
  schemas:
    Fingerprint:
      type: string
      pattern: "^0x[0-9a-f]{16}$"
    Column:
      type: object
      required: [name, type]
      properties:
        name: {type: string}
        type: {type: string}
        not_null: {type: boolean}
        default: {}
        renamed_from: {type: string}
        default_sql: {type: string}
        generated_sql: {type: string}
    Index:
      type: object
      required: [name, columns]
      properties:
        name: {type: string}
        columns: {type: array, items: {type: string}}
        unique: {type: boolean}
        expressions: {type: array, items: {type: string}}
        where_sql: {type: string}
    TableSchema:
      type: object
      required: [name, columns, primary_key]
      properties:
        name: {type: string}
        version: {type: integer}
        columns: {type: array, items: {$ref: "#/components/schemas/Column"}}
        primary_key: {type: array, items: {type: string}}
        indexes: {type: array, items: {$ref: "#/components/schemas/Index"}}
        checks: {type: array, items: {type: string}}
        foreign_keys: {type: array, items: {type: string}}
    Table:
      description: "backfilled_rows is null unless a backfill is in progress. A list leaves out the schema."
      type: object
      required: [table, generation, fingerprint, hash, version, backfilled_rows]
      properties:
        table: {type: string}
        generation: {type: integer}
        fingerprint: {$ref: "#/components/schemas/Fingerprint"}
        hash: {type: string}
        version: {type: [integer, "null"]}
        backfilled_rows: {type: [integer, "null"]}
        schema: {$ref: "#/components/schemas/TableSchema"}
        snapshot: {type: string}
    Change:
      type: object
      required: [kind, safety, column, index, description]
      properties:
        kind: {type: string}
        safety: {type: string, enum: [safe, checked, breaking]}
        column: {type: [string, "null"]}
        index: {type: [string, "null"]}
        description: {type: string}
    Ensured:
      type: object
      required: [table, generation, fingerprint, hash, version, backfilled_rows, outcome, dry_run, changes]
      properties:
        table: {type: string}
        generation: {type: integer}
        fingerprint: {$ref: "#/components/schemas/Fingerprint"}
        hash: {type: string}
        version: {type: [integer, "null"]}
        backfilled_rows: {type: [integer, "null"]}
        outcome: {type: string, enum: [created, changed, unchanged, stale]}
        dry_run: {type: boolean}
        changes: {type: array, items: {$ref: "#/components/schemas/Change"}}
    Generation:
      type: object
      required: [generation, fingerprint, hash, migrated_at, migrated_by, note, rollback_of]
      properties:
        generation: {type: integer}
        fingerprint: {$ref: "#/components/schemas/Fingerprint"}
        hash: {type: string}
        migrated_at: {type: string, format: date-time}
        migrated_by: {type: string}
        note: {type: [string, "null"]}
        rollback_of: {type: [integer, "null"]}
        snapshot: {type: string}
    Diff:
      type: object
      required: [table, from, to, changes]
      properties:
        table: {type: string}
        from: {type: integer}
        to: {type: integer}
        changes: {type: array, items: {$ref: "#/components/schemas/Change"}}
    Compatibility:
      type: object
      required: [status, can_read, can_write, reasons]
      properties:
        status: {type: string, enum: [current, compatible, incompatible, unknown]}
        can_read: {type: boolean}
        can_write: {type: boolean}
        reasons: {type: array, items: {type: string}}
    TablePage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Table"}}
        cursor: {type: [string, "null"]}
    GenerationPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Generation"}}
        cursor: {type: [string, "null"]}
