package example.identity;

import dev.varve.encoding.Json;
import dev.varve.records.RecordSchema;
import dev.varve.records.ValueConverter;
import dev.varve.schema.TableSchema;
import java.net.URI;
import java.util.Optional;
import java.util.Set;

/**
 * An application that users can give access to.
 *
 * @param scopes the most that a user can grant it
 * @param seats how many users can have a grant at once
 * @param settings any JSON that the application wants to keep here
 */
public record Client(
    String id, URI homepage, Set<Scope> scopes, int seats, Optional<Json> settings) {
  /** What a client may do for a user. */
  public enum Scope {
    PROFILE,
    EMAIL,
    OFFLINE
  }

  static final ValueConverter<URI, String> URI_AS_TEXT =
      ValueConverter.of(URI.class, String.class, URI::toString, URI::create);

  static final String TABLE = "clients";
  static final TableSchema SCHEMA =
      RecordSchema.builder(TABLE, Client.class, URI_AS_TEXT).version(1).primaryKey("id").build();
}
