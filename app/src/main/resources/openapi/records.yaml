paths:
  /v1/tables/{table}/records:
    post:
      operationId: putRows
      tags: [records]
      summary: "Put one row or many, all or nothing"
      security: [{token: ["records:write"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {$ref: "#/components/parameters/once"}
        - {$ref: "#/components/parameters/pin"}
        - {$ref: "#/components/parameters/if_match"}
        - {$ref: "#/components/parameters/if_none_match"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {oneOf: [{$ref: "#/components/schemas/Row"}, {type: array, items: {$ref: "#/components/schemas/Row"}}]}
            example: {id: c-2, name: Café Nord}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Written"}}}}
        default: {$ref: "#/components/responses/Problem"}
    get:
      operationId: getRowByParameters
      tags: [records]
      summary: "Get a row whose key a path cannot carry"
      security: [{token: ["records:read"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {name: key, in: query, required: true, schema: {type: array, items: {type: string}}, example: [c-1]}
        - {$ref: "#/components/parameters/pin"}
        - {$ref: "#/components/parameters/if_match"}
        - {$ref: "#/components/parameters/if_none_match"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Row"}}}}
        "304": {description: "The ETag still holds"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteRowByParameters
      tags: [records]
      summary: "Delete a row whose key a path cannot carry"
      security: [{token: ["records:write"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {name: key, in: query, required: true, schema: {type: array, items: {type: string}}, example: [c-1]}
        - {$ref: "#/components/parameters/once"}
        - {$ref: "#/components/parameters/pin"}
        - {$ref: "#/components/parameters/if_match"}
        - {$ref: "#/components/parameters/if_none_match"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /v1/tables/{table}/records/{key}:
    get:
      operationId: getRow
      tags: [records]
      summary: "Get a row, with its ETag"
      description: "The key has one path segment for each of its columns."
      security: [{token: ["records:read"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {name: key, in: path, required: true, schema: {type: string}, example: "c-1"}
        - {$ref: "#/components/parameters/pin"}
        - {$ref: "#/components/parameters/if_match"}
        - {$ref: "#/components/parameters/if_none_match"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Row"}}}}
        "304": {description: "The ETag still holds"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteRow
      tags: [records]
      summary: "Delete a row"
      description: "The key has one path segment for each of its columns."
      security: [{token: ["records:write"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {name: key, in: path, required: true, schema: {type: string}, example: "c-1"}
        - {$ref: "#/components/parameters/once"}
        - {$ref: "#/components/parameters/pin"}
        - {$ref: "#/components/parameters/if_match"}
        - {$ref: "#/components/parameters/if_none_match"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /v1/tables/{table}/query:
    post:
      operationId: queryRows
      tags: [records]
      summary: "Query rows, or explain the query"
      security: [{token: ["records:read"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {name: explain, in: query, schema: {type: boolean}}
        - {$ref: "#/components/parameters/pin"}
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Query"}
            example: {where: {prefix: [id, c-]}, order_by: [{column: name, desc: true}]}
      responses:
        "200": {description: OK, content: {application/json: {schema: {oneOf: [{$ref: "#/components/schemas/RowPage"}, {$ref: "#/components/schemas/Explanation"}]}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/transactions:
    post:
      operationId: commit
      tags: [records]
      summary: "Check conditions and write across tables, all or nothing"
      security: [{token: ["records:write"]}]
      parameters:
        - {$ref: "#/components/parameters/once"}
        - {$ref: "#/components/parameters/pin"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Transaction"}
            example: {conditions: [{table: clients, key: [c-1], exists: true}], writes: [{table: clients, put: {id: c-2}}]}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Committed"}}}}
        default: {$ref: "#/components/responses/Problem"}

components:
  schemas:
    Row:
      description: "Values by column. int64, uint64 and decimal are strings, and bytes is base64."
      type: object
    Written:
      type: object
      required: [table, written]
      properties:
        table: {type: string}
        written: {type: integer}
    Filter:
      description: "One member. and, or: a list of filters. not: a filter. is_null: a column. in: a column and a list. eq, ne, lt, lte, gt, gte, prefix: a column and a value."
      type: object
      minProperties: 1
      maxProperties: 1
    Order:
      type: object
      required: [column]
      properties:
        column: {type: string}
        desc: {type: boolean}
    Query:
      type: object
      properties:
        where: {$ref: "#/components/schemas/Filter"}
        order_by: {type: array, items: {$ref: "#/components/schemas/Order"}}
        limit: {type: integer}
        page_size: {type: integer}
        cursor: {type: [string, "null"]}
    Explanation:
      type: object
      required: [plan, rows_examined, rows_returned]
      properties:
        plan: {type: string}
        rows_examined: {type: integer}
        rows_returned: {type: integer}
    Condition:
      description: "Has etag or exists. A key is a list, or the one value."
      type: object
      required: [table, key]
      properties:
        table: {type: string}
        key: {}
        etag: {type: string}
        exists: {type: boolean}
    Write:
      description: "Has put, or delete with a key."
      type: object
      required: [table]
      properties:
        table: {type: string}
        put: {$ref: "#/components/schemas/Row"}
        delete: {}
    Transaction:
      type: object
      properties:
        conditions: {type: array, items: {$ref: "#/components/schemas/Condition"}}
        writes: {type: array, items: {$ref: "#/components/schemas/Write"}}
        fingerprints: {$ref: "#/components/schemas/Texts"}
    Committed:
      type: object
      required: [written, deleted, seq]
      properties:
        written: {type: integer}
        deleted: {type: integer}
        seq: {type: [integer, "null"]}
    RowPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Row"}}
        cursor: {type: [string, "null"]}
