package example.identity;

import dev.varve.records.RecordSchema;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.time.Instant;
import java.util.UUID;

/** One sign-in. Only the token's hash is stored, so a copy of the table lets nobody in. */
record Session(String tokenHash, UUID userId, Instant expiresAt) {
  static final String TABLE = "sessions";
  static final TableSchema SCHEMA =
      RecordSchema.builder(TABLE, Session.class)
          .version(1)
          .primaryKey("token_hash")
          .index(Index.of("sessions_by_user", "user_id", "expires_at"))
          .index(Index.of("sessions_by_expiry", "expires_at"))
          .build();
}
