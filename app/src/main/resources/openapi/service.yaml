paths:
  /v1/token:
    get:
      operationId: describeToken
      tags: [service]
      summary: "Show what the service makes of the token"
      security: [{token: []}]
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Token"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /metrics:
    get:
      operationId: getMetrics
      tags: [service]
      summary: "Get metrics for Prometheus"
      security: [{token: ["metrics:read"]}]
      responses:
        "200": {description: OK, content: {"text/plain": {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Problem"}

  /health:
    get:
      operationId: getHealth
      tags: [service]
      summary: "The same as readiness"
      security: []
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        "503": {description: "The store is down", content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /health/readiness:
    get:
      operationId: getReadiness
      tags: [service]
      summary: "Tell whether the store answers"
      security: []
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        "503": {description: "The store is down", content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /health/liveness:
    get:
      operationId: getLiveness
      tags: [service]
      summary: "Tell whether the process answers"
      security: []
      responses:
        "200": {description: OK, content: {application/json: {schema: {$ref: "#/components/schemas/Health"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /openapi.yaml:
    get:
      operationId: getDescription
      tags: [service]
      summary: "Get this file"
      security: []
      responses:
        "200": {description: OK, content: {"application/yaml": {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Problem"}

  /:
    get:
      operationId: getConsole
      tags: [service]
      summary: "Get the console"
      security: []
      responses:
        "200": {description: OK, content: {"text/html": {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Problem"}

  /console/{file}:
    get:
      operationId: getConsoleFile
      tags: [service]
      summary: "Get a file of the console"
      security: []
      parameters:
        - {name: file, in: path, required: true, schema: {type: string}, example: "main.js"}
      responses:
        "200": {description: OK, content: {"*/*": {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Problem"}

components:
  schemas:
    Health:
      type: object
      required: [status]
      properties:
        status: {type: string, enum: [UP, DEGRADED, DOWN]}
    Token:
      description: "The tenant is null for an admin's."
      type: object
      required: [tenant, actor, scopes, expires_at]
      properties:
        tenant: {type: [string, "null"]}
        actor: {type: string}
        scopes: {type: array, items: {type: string}}
        expires_at: {type: string, format: date-time}
