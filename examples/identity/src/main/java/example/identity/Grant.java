package example.identity;

import dev.varve.records.RecordSchema;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.util.Set;
import java.util.UUID;

/** What a user allows a client to do. It takes one of the client's seats. */
record Grant(UUID userId, String clientId, Set<Client.Scope> scopes) {
  static final String TABLE = "grants";
  static final TableSchema SCHEMA =
      RecordSchema.builder(TABLE, Grant.class)
          .version(1)
          .primaryKey("user_id", "client_id")
          .index(Index.of("grants_by_client", "client_id"))
          .build();
}
