package dev.varve.records.spi;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.schema.Fingerprint;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table's name, with the schema fingerprint that the caller is pinned to.
 *
 * @param pin the fingerprint that the caller was built for; null for the current schema
 * @param client null unless the caller is a Java record. {@code pin} is then the fingerprint of the
 *     part that the record sees, so a server that ignores {@code client} refuses a narrow record.
 */
public record TableRef(String name, @Nullable Fingerprint pin, @Nullable ClientSchema client) {
  public TableRef(String name, @Nullable Fingerprint pin) {
    this(name, pin, null);
  }

  /** The fingerprint of the whole schema that a pinned caller was built for. */
  public Fingerprint builtFor() {
    return client == null ? Objects.requireNonNull(pin) : client.builtFor();
  }

  /** What {@link RecordAccess#forClients} needs for a batch on this table. */
  public Map<String, ClientSchema> clients() {
    return client == null ? Map.of() : Map.of(name, client);
  }
}
