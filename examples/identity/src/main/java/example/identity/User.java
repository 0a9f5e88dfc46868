package example.identity;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.varve.records.RecordSchema;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.UUID;

/** A person who can sign in. */
public record User(
    UUID id,
    String email,
    @JsonIgnore PasswordHash password,
    Status status,
    long signIns,
    Optional<OffsetDateTime> lastSignInAt) {

  /** A locked user cannot sign in. */
  public enum Status {
    ACTIVE,
    LOCKED
  }

  static final String TABLE = "users";
  static final TableSchema SCHEMA =
      RecordSchema.builder(TABLE, User.class)
          .version(1)
          .primaryKey("id")
          .index(Index.of("users_by_email", "email").unique())
          .build();
}
