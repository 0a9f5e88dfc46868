# The request bodies that Varve's own parsers read, to keep numbers exact and to stop at a limit. No record mirrors
# their JSON, so the generator cannot describe them: openapi.properties hides their classes from it. A test sends each
# example to the service.
components:
  # By the name of the @Body argument's class.
  requestBodies:
    TableSchema:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/TableSchema"}
          example: {name: clients, primary_key: [id], columns: [{name: id, type: text}, {name: name, type: text}, {name: email, type: text}]}
    Query:
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Query"}
          example: {where: {prefix: [id, c-]}, order_by: [{column: name, desc: true}]}
    Update:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Update"}
          example: {set: {name: Harbour Bakery}, if: {prefix: [id, c-]}}
    Aggregation:
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Aggregation"}
          example: {where: {prefix: [id, c-]}, max: [id], group_by: name}
    KeysBody:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Keys"}
          example: {keys: [c-1, c-9]}
    SelectionBody:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Selection"}
          example: {where: {prefix: [id, c-]}}
    RowsBody:
      required: true
      content:
        application/json:
          schema: {oneOf: [{$ref: "#/components/schemas/Row"}, {type: array, items: {$ref: "#/components/schemas/Row"}}]}
          example: {id: c-2, name: Café Nord}
    TransactionBody:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Transaction"}
          example: {conditions: [{table: clients, key: [c-1], exists: true}], writes: [{table: clients, put: {id: c-2}}]}
    EventsBody:
      required: true
      content:
        application/json:
          schema: {oneOf: [{$ref: "#/components/schemas/Event"}, {type: array, items: {$ref: "#/components/schemas/Event"}}]}
          example: {id: e-2, table: clients, type: update, row: {id: c-1, tier: gold}}
    DiscardBody:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Discard"}
          example: {ids: [e-1], note: Sent by mistake}
    ReadingsBody:
      required: true
      content:
        application/json:
          schema: {oneOf: [{$ref: "#/components/schemas/Reading"}, {type: array, items: {$ref: "#/components/schemas/Reading"}}]}
          example: {id: r-2, timestamp: "2026-01-05T09:05:00Z", subject: boiler, measurement: {celsius: 93}}
    ReplayBody:
      content:
        application/json:
          schema: {$ref: "#/components/schemas/ReplayRequest"}
          example: {with_matched: true}
    RuleFileBody:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/RuleFile"}
          example: {metadata: {version: "2"}, rules: [{id: hot, track: symbolic, predicate: {operator: lt, metric: celsius, value: 90}}], tag_registry: {boiler: hot}}
    CheckpointBody:
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Checkpoint"}
    SettingsBody:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Settings"}
          example: {settings: {max_tables: 50, max_stored_bytes: 10GiB}}

  schemas:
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
    Query:
      type: object
      properties:
        where: {$ref: "#/components/schemas/Filter"}
        order_by: {type: array, items: {$ref: "#/components/schemas/Order"}}
        limit: {type: integer}
        page_size: {type: integer}
        cursor: {type: [string, "null"]}
    Filter:
      description: "Has one member. A comparison takes a column and a value, and `in` a column and a list."
      type: object
      minProperties: 1
      maxProperties: 1
      properties:
        and: {type: array, items: {$ref: "#/components/schemas/Filter"}}
        or: {type: array, items: {$ref: "#/components/schemas/Filter"}}
        not: {$ref: "#/components/schemas/Filter"}
        is_null: {type: string}
        in: {type: array, prefixItems: [{type: string}, {type: array, items: {}}], minItems: 2, maxItems: 2}
        eq: {$ref: "#/components/schemas/Comparison"}
        ne: {$ref: "#/components/schemas/Comparison"}
        lt: {$ref: "#/components/schemas/Comparison"}
        lte: {$ref: "#/components/schemas/Comparison"}
        gt: {$ref: "#/components/schemas/Comparison"}
        gte: {$ref: "#/components/schemas/Comparison"}
        prefix: {$ref: "#/components/schemas/Comparison"}
    Comparison: {type: array, prefixItems: [{type: string}, {}], minItems: 2, maxItems: 2}
    Order:
      type: object
      required: [column]
      properties:
        column: {type: string}
        desc: {type: boolean}
    Update:
      description: "Has set, add or both, each by column. An amount is a number, or its text."
      type: object
      properties:
        set: {$ref: "#/components/schemas/Row"}
        add: {$ref: "#/components/schemas/Row"}
        if: {$ref: "#/components/schemas/Filter"}
    Aggregation:
      type: object
      properties:
        where: {$ref: "#/components/schemas/Filter"}
        sum: {type: array, items: {type: string}}
        min: {type: array, items: {type: string}}
        max: {type: array, items: {type: string}}
        group_by: {type: string}
    Value: {description: "A value of any column, as a row holds it."}
    Keys:
      description: "A key is a list, or the one value."
      type: object
      required: [keys]
      properties:
        keys: {type: array, items: {}}
    Selection:
      description: "Has where, which must not be empty, or all."
      type: object
      properties:
        where: {$ref: "#/components/schemas/Filter"}
        all: {type: boolean}
    Transaction:
      type: object
      properties:
        conditions: {type: array, items: {$ref: "#/components/schemas/Condition"}}
        writes: {type: array, items: {$ref: "#/components/schemas/Write"}}
        fingerprints: {type: object, additionalProperties: {type: string}}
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
      description: "Has one of put, insert, update, delete, delete_where and delete_all. update and delete take a key, and set, add and if go with update."
      type: object
      required: [table]
      properties:
        table: {type: string}
        put: {$ref: "#/components/schemas/Row"}
        insert: {$ref: "#/components/schemas/Row"}
        update: {}
        set: {$ref: "#/components/schemas/Row"}
        add: {$ref: "#/components/schemas/Row"}
        if: {$ref: "#/components/schemas/Filter"}
        delete: {}
        delete_where: {$ref: "#/components/schemas/Filter"}
        delete_all: {type: boolean}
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
    Discard:
      description: "Has ids, expired or all."
      type: object
      properties:
        ids: {type: array, items: {type: string}}
        table: {type: string}
        expired: {type: boolean}
        all: {type: boolean}
        note: {type: string}
    Reading:
      type: object
      required: [id, timestamp, subject, measurement]
      properties:
        id: {type: string}
        timestamp: {type: string, format: date-time}
        subject: {type: string}
        measurement: {type: object, additionalProperties: true}
    ReplayRequest:
      description: "rule_set is other rules to try: an object, or its text."
      type: object
      properties:
        from: {type: integer}
        to: {type: integer}
        rule_set: {}
        with_matched: {type: boolean}
    RuleFile:
      type: object
      required: [metadata, rules, tag_registry]
      properties:
        metadata: {type: object, additionalProperties: true}
        rules: {type: array, items: {type: object, additionalProperties: true}}
        tag_registry: {type: object, additionalProperties: {type: string}}
        signature: {}
    Settings:
      description: "Values by name. Null restores the default."
      type: object
      required: [settings]
      properties:
        settings: {type: object, additionalProperties: true}
