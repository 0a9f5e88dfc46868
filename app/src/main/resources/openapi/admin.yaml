paths:
  /v1/admin/tenants:
    get:
      operationId: listTenants
      tags: [admin]
      summary: "List the tenants, with their usage"
      security: [{token: ["tenants:read"]}]
      parameters:
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/TenantPage"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createTenant
      tags: [admin]
      summary: "Create a tenant"
      security: [{token: ["tenants:write"]}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewTenant"}
            example: {tenant: acme-eu}
      responses:
        "201": {description: Created, content: {application/json: {schema: {$ref: "#/components/schemas/Tenant"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/admin/tenants/{tenant}:
    get:
      operationId: describeTenant
      tags: [admin]
      summary: "Get a tenant's settings and usage"
      security: [{token: ["tenants:read"]}]
      parameters:
        - {$ref: "#/components/parameters/tenant"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Tenant"}}}}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: setTenant
      tags: [admin]
      summary: "Change a tenant's quotas and other settings"
      security: [{token: ["tenants:write"]}]
      parameters:
        - {$ref: "#/components/parameters/tenant"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Settings"}
            example: {settings: {max_tables: 50, max_stored_bytes: 10GiB}}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Tenant"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteTenant
      tags: [admin]
      summary: "Delete a tenant and all its data"
      security: [{token: ["tenants:delete"]}]
      parameters:
        - {$ref: "#/components/parameters/tenant"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /v1/admin/fleet:
    get:
      operationId: surveyFleet
      tags: [admin]
      summary: "Count the tenants by the fingerprint of each table"
      security: [{token: ["fleet:read"]}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Fleet"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/admin/fleet/{table}:
    get:
      operationId: listFleet
      tags: [admin]
      summary: "List how each tenant has a table"
      security: [{token: ["fleet:read"]}]
      parameters:
        - {$ref: "#/components/parameters/table"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/FleetMemberPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/admin/ledger:
    get:
      operationId: listAdminEntries
      tags: [admin]
      summary: "List the operators' ledger"
      security: [{token: ["tenants:read"]}]
      parameters:
        - {name: from, in: query, schema: {type: integer}}
        - {name: to, in: query, schema: {type: integer}}
        - {$ref: "#/components/parameters/page_size"}
        - {$ref: "#/components/parameters/cursor"}
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/EntryPage"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/admin/ledger/verify:
    post:
      operationId: verifyAdminLedger
      tags: [admin]
      summary: "Verify the operators' ledger"
      security: [{token: ["tenants:read"]}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Verification"}}}}
        default: {$ref: "#/components/responses/Problem"}

components:
  schemas:
    Usage:
      type: object
      required: [stored_bytes, tables, rows, readings, pending_events]
      properties:
        stored_bytes: {type: integer}
        tables: {type: integer}
        rows: {type: integer}
        readings: {type: integer}
        pending_events: {type: integer}
    Tenant:
      type: object
      required: [tenant, created_at, created_by, settings, usage]
      properties:
        tenant: {type: string}
        created_at: {type: string, format: date-time}
        created_by: {type: string}
        settings: {$ref: "#/components/schemas/Texts"}
        usage: {$ref: "#/components/schemas/Usage"}
    NewTenant:
      type: object
      required: [tenant]
      properties:
        tenant: {type: string}
    Settings:
      description: "Values by name. Null restores the default."
      type: object
      required: [settings]
      properties:
        settings: {type: object}
    Cohort:
      type: object
      required: [fingerprint, tenants, examples]
      properties:
        fingerprint: {$ref: "#/components/schemas/Fingerprint"}
        tenants: {type: integer}
        examples: {type: array, items: {type: string}}
    FleetTable:
      type: object
      required: [table, fingerprints]
      properties:
        table: {type: string}
        fingerprints: {type: array, items: {$ref: "#/components/schemas/Cohort"}}
    Backfill:
      type: object
      required: [tenant, table, generation, fingerprint, hash, version, backfilled_rows]
      properties:
        tenant: {type: string}
        table: {type: string}
        generation: {type: integer}
        fingerprint: {$ref: "#/components/schemas/Fingerprint"}
        hash: {type: string}
        version: {type: [integer, "null"]}
        backfilled_rows: {type: [integer, "null"]}
    Fleet:
      description: "Holds up to 2,000 cohorts (complete says whether that is all) and 100 backfills."
      type: object
      required: [tenants, tables, complete, backfilling, backfills]
      properties:
        tenants: {type: integer}
        tables: {type: array, items: {$ref: "#/components/schemas/FleetTable"}}
        complete: {type: boolean}
        backfilling: {type: integer}
        backfills: {type: array, items: {$ref: "#/components/schemas/Backfill"}}
    FleetMember:
      type: object
      required: [tenant, table, migrated_at]
      properties:
        tenant: {type: string}
        table: {anyOf: [{$ref: "#/components/schemas/Table"}, {type: "null"}]}
        migrated_at: {type: [string, "null"], format: date-time}
    TenantPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Tenant"}}
        cursor: {type: [string, "null"]}
    FleetMemberPage:
      type: object
      required: [items, cursor]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/FleetMember"}}
        cursor: {type: [string, "null"]}
