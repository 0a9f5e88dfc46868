package dev.varve.catalog.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A table's current stored state. A dropped table keeps its state, so that its generation numbers
 * continue if it is declared again.
 *
 * @param id names its rows and indexes in the keyspace; a table declared again gets a new one
 * @param firstKept the oldest generation that pruning has left
 * @param nextId the next id for a column or an index
 * @param version the highest version declared, or -1
 * @param previousVersion what {@code version} returns to if a change is rolled back
 * @param layout null if the table was dropped
 */
public record TableState(
    String name,
    int id,
    long generation,
    long firstKept,
    int nextId,
    long version,
    long previousVersion,
    @Nullable RowLayout layout) {
  static final long NO_VERSION = -1;

  /** The state of a name that has never been declared. */
  static TableState undeclared(String name) {
    return new TableState(name, 0, 0, 1, 1, NO_VERSION, NO_VERSION, null);
  }

  /** The layout of a table that is known to exist. */
  public RowLayout live() {
    return requireNonNull(layout);
  }

  public boolean isBackfilling() {
    return layout != null && layout.previous() != null;
  }

  TableState withLayout(@Nullable RowLayout next) {
    return new TableState(name, id, generation, firstKept, nextId, version, previousVersion, next);
  }

  TableState withVersion(long next) {
    return new TableState(name, id, generation, firstKept, nextId, next, previousVersion, layout);
  }

  TableState withFirstKept(long next) {
    return new TableState(name, id, generation, next, nextId, version, previousVersion, layout);
  }

  /** The next generation. */
  TableState advanced(int tableId, int idsUsedUpTo, long nextVersion, RowLayout next) {
    return new TableState(
        name, tableId, generation + 1, firstKept, idsUsedUpTo, nextVersion, version, next);
  }

  void write(WritableTenantView keys) {
    ByteWriter out =
        new ByteWriter()
            .count(id)
            .count(generation)
            .count(firstKept)
            .count(nextId)
            .signed(version)
            .signed(previousVersion);
    keys.put(
        Keyspace.table(name),
        (layout == null ? out : out.raw(layout.encode().toBytes())).toChecksummedBytes());
  }

  static TableState decode(String name, Bytes stored, Function<Bytes, RowLayout> layouts) {
    ByteReader in = ByteReader.checksummed(stored.array(), "table " + name);
    return new TableState(
        name,
        in.smallCount(),
        in.count(),
        in.count(),
        in.smallCount(),
        in.signed(),
        in.signed(),
        in.hasMore() ? layouts.apply(Bytes.wrap(in.rest())) : null);
  }
}
