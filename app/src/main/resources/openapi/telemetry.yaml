paths:
  /v1/ledger/replay:
    post:
      operationId: replayVerdicts
      tags: [telemetry]
      summary: "Evaluate recorded verdicts again"
      description: "record also needs the scope ledger:write."
      security: [{token: ["ledger:read", "telemetry:read"]}]
      x-scope-for-flag: {record: "ledger:write"}
      parameters:
        - {name: record, in: query, schema: {type: boolean}}
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ReplayRequest"}
            example: {with_matched: true}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Replay"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/telemetry:
    post:
      operationId: ingestReadings
      tags: [telemetry]
      summary: "Store and judge one reading or many"
      description: "The body may also be JSON Lines."
      security: [{token: ["telemetry:write"]}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {oneOf: [{$ref: "#/components/schemas/Reading"}, {type: array, items: {$ref: "#/components/schemas/Reading"}}]}
            example: {id: r-2, timestamp: "2026-01-05T09:05:00Z", subject: boiler, measurement: {celsius: 93}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/IngestedBatch"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/telemetry/subjects:
    get:
      operationId: listSubjects
      tags: [telemetry]
      summary: "List the subjects that have readings"
      security: [{token: ["telemetry:read"]}]
      parameters:
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/SubjectPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/telemetry/expire:
    post:
      operationId: expireReadings
      tags: [telemetry]
      summary: "Drop the days that are past retention"
      security: [{token: ["telemetry:expire"]}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/ExpiredReadings"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/verdicts:
    get:
      operationId: listVerdicts
      tags: [telemetry]
      summary: "List readings with their verdicts"
      security: [{token: ["telemetry:read"]}]
      parameters:
        - {name: subject, in: query, schema: {type: string}, example: "boiler"}
        - {name: id, in: query, schema: {type: string}}
        - {name: from, in: query, schema: {type: string, format: date-time}}
        - {name: to, in: query, schema: {type: string, format: date-time}}
        - {name: verdict, in: query, schema: {type: array, items: {$ref: "#/components/schemas/Verdict"}}}
        - {name: descending, in: query, schema: {type: boolean}}
        - {$ref: "#/components/parameters/page_size"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/JudgedReadingPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/rules:
    get:
      operationId: listRuleSets
      tags: [telemetry]
      summary: "List the versions of the rules"
      security: [{token: ["telemetry:read"]}]
      parameters:
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/RuleSetPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: loadRuleSet
      tags: [telemetry]
      summary: "Load a rule set and make it the active one"
      description: "allow_unsigned also needs the scope rules:trust."
      security: [{token: ["rules:write"]}]
      x-scope-for-flag: {allow_unsigned: "rules:trust"}
      parameters:
        - {name: allow_unsigned, in: query, schema: {type: boolean}, example: true}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/RuleFile"}
            example: {metadata: {version: "2"}, rules: [{id: hot, track: symbolic, predicate: {operator: lt, metric: celsius, value: 90}}], tag_registry: {boiler: hot}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/RuleSet"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/rules/content:
    get:
      operationId: getRuleText
      tags: [telemetry]
      summary: "Get a rule set's text"
      security: [{token: ["telemetry:read"]}]
      parameters:
        - {name: version, in: query, required: true, schema: {type: string}, example: "1"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/RuleText"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/rules/keys:
    get:
      operationId: listRuleKeys
      tags: [telemetry]
      summary: "List the keys that may sign rules"
      security: [{token: ["telemetry:read"]}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/RuleKeyPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/rules/trust:
    post:
      operationId: trustRuleKey
      tags: [telemetry]
      summary: "Trust a key"
      security: [{token: ["rules:trust"]}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/RuleKey"}
            example: {public_key_pem: "-----BEGIN PUBLIC KEY-----\nMCowBQYDK2VwAyEAh5pntwGLfWRVLhbYwJDK+sPUjvlql/GqPt8CiaVIyuk=\n-----END PUBLIC KEY-----\n"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/RuleKey"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/rules/distrust:
    post:
      operationId: distrustRuleKey
      tags: [telemetry]
      summary: "Stop trusting a key"
      security: [{token: ["rules:trust"]}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/RuleKey"}
            example: {public_key_pem: "-----BEGIN PUBLIC KEY-----\nMCowBQYDK2VwAyEAh5pntwGLfWRVLhbYwJDK+sPUjvlql/GqPt8CiaVIyuk=\n-----END PUBLIC KEY-----\n"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/RuleKey"}}}}
        default: {$ref: "#/components/responses/Problem"}

components:
  schemas:
    Reading:
      type: object
      required: [id, timestamp, subject, measurement]
      properties:
        id: {type: string}
        timestamp: {type: string, format: date-time}
        subject: {type: string}
        measurement: {type: object}
    Ingested:
      type: object
      required: [id, outcome, seq, verdict, rule_id, reasoning]
      properties:
        id: {type: [string, "null"]}
        outcome: {type: string, enum: [accepted, duplicate, rejected]}
        seq: {type: [integer, "null"]}
        verdict: {anyOf: [{$ref: "#/components/schemas/Verdict"}, {type: "null"}]}
        rule_id: {type: [string, "null"]}
        reasoning: {type: [string, "null"]}
        code: {type: string}
        error: {type: string}
    Verdict:
      type: string
      enum: [CLEAR, FLAG, NULL_UNMAPPED, NULL_STALE, DISCRETIONARY]
    IngestedBatch:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Ingested"}}
    JudgedReading:
      type: object
      required: [id, seq, subject, timestamp, measurement, verdict, rule_id, rule_set_version, reasoning, measurement_hash, arrived_at]
      properties:
        id: {type: string}
        seq: {type: integer}
        subject: {type: string}
        timestamp: {type: string, format: date-time}
        measurement: {type: object}
        verdict: {$ref: "#/components/schemas/Verdict"}
        rule_id: {type: [string, "null"]}
        rule_set_version: {type: [string, "null"]}
        reasoning: {type: string}
        measurement_hash: {type: string}
        arrived_at: {type: string, format: date-time}
    Subject:
      type: object
      required: [subject]
      properties:
        subject: {type: string}
    ExpiredReadings:
      type: object
      required: [days, records]
      properties:
        days: {type: integer}
        records: {type: integer}
    ReplayRequest:
      description: "rule_set is other rules to try: an object, or its text."
      type: object
      properties:
        from: {type: integer}
        to: {type: integer}
        rule_set: {}
        with_matched: {type: boolean}
    Replayed:
      type: object
      required: [seq, id, outcome, original_verdict, replayed_verdict, original_reasoning, replayed_reasoning, reason]
      properties:
        seq: {type: integer}
        id: {type: [string, "null"]}
        outcome: {type: string, enum: [matched, diverged, skipped]}
        original_verdict: {anyOf: [{$ref: "#/components/schemas/Verdict"}, {type: "null"}]}
        replayed_verdict: {anyOf: [{$ref: "#/components/schemas/Verdict"}, {type: "null"}]}
        original_reasoning: {type: [string, "null"]}
        replayed_reasoning: {type: [string, "null"]}
        reason: {type: [string, "null"]}
    Replay:
      type: object
      required: [replayed, matched, diverged, skipped, expired_entries, recorded, items, items_left_out]
      properties:
        replayed: {type: integer}
        matched: {type: integer}
        diverged: {type: integer}
        skipped: {type: integer}
        expired_entries: {type: integer}
        recorded: {type: integer}
        items: {type: array, items: {$ref: "#/components/schemas/Replayed"}}
        items_left_out: {type: integer}
    RuleFile:
      type: object
      required: [metadata, rules, tag_registry]
      properties:
        metadata: {type: object}
        rules: {type: array, items: {type: object}}
        tag_registry: {$ref: "#/components/schemas/Texts"}
        signature: {}
    RuleSet:
      type: object
      required: [version, hash, rules, signed_by, loaded_at, active]
      properties:
        version: {type: string}
        hash: {type: string}
        rules: {type: integer}
        signed_by: {type: [string, "null"]}
        loaded_at: {type: string, format: date-time}
        active: {type: boolean}
    RuleText:
      type: object
      required: [content]
      properties:
        content: {type: string}
    RuleKey:
      type: object
      required: [public_key_pem]
      properties:
        key_id: {type: string}
        public_key_pem: {type: string}
    SubjectPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Subject"}}
        cursor: {type: [string, "null"]}
    JudgedReadingPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/JudgedReading"}}
        cursor: {type: [string, "null"]}
    RuleSetPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/RuleSet"}}
        cursor: {type: [string, "null"]}
    RuleKeyPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/RuleKey"}}
        cursor: {type: [string, "null"]}
