package dev.varve.catalog.internal;

import dev.varve.catalog.EnsureOptions;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.SchemaDiff;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that every new tenant gets, in the commit that creates it. They are one stored value.
 */
public final class NewTenantTables {
  /** Leaves a commit room for each table's state, history and ledger entry. */
  private static final int MAX_BYTES = VarveLimits.MIB;

  private record Parsed(@Nullable Bytes stored, List<TableSchema> schemas) {}

  private final TableStateReader tables;
  private volatile Parsed last = new Parsed(null, List.of());

  public NewTenantTables(TableStateReader tables) {
    this.tables = tables;
  }

  /** By table name. */
  public List<TableSchema> read(TenantView system) {
    Bytes stored = system.get(Keyspace.NEW_TENANT_TABLES);
    Parsed parsed = last;
    if (!Objects.equals(stored, parsed.stored())) {
      parsed =
          new Parsed(
              stored,
              stored == null
                  ? List.of()
                  : ByteReader.checksummed(stored.array(), "the tables for new tenants")
                      .list(in -> TableSchema.parse(in.text())));
      last = parsed;
    }
    return parsed.schemas();
  }

  public Optional<TableSchema> find(TenantView system, String table) {
    return read(system).stream().filter(schema -> schema.name().equals(table)).findFirst();
  }

  /** The new tenant's keys that {@link #giveTo} will probably read. */
  public List<TypedKey> prefetch() {
    List<TypedKey> keys = new ArrayList<>();
    for (TableSchema schema : last.schemas()) {
      keys.add(Keyspace.TABLE_COUNT);
      keys.addAll(TableDeclarer.change(tables, schema, EnsureOptions.defaults()).prefetch());
    }
    return keys;
  }

  /** Creates the tables in a tenant whose ledger this commit has just begun. */
  public void giveTo(CommitContext commit) {
    for (TableSchema schema : read(commit.shared())) {
      // A tenant exists once it has a head, which the commit would otherwise save only at its end.
      commit.keys().put(Keyspace.HEAD, commit.head().encode());
      TableDeclarer.change(tables, schema, EnsureOptions.defaults()).apply(commit);
    }
  }

  /** Whether {@link #put} would change anything. An older schema does not replace a newer one. */
  public boolean wouldTake(TenantView system, TableSchema schema, boolean allowBreaking) {
    return find(system, schema.name())
        .map(
            given ->
                !given.toJson().equals(schema.toJson()) && !isOlder(schema, given, allowBreaking))
        .orElse(true);
  }

  /** Whether the step from what new tenants get now to this schema is a breaking change. */
  public boolean wouldBreak(TenantView system, TableSchema schema) {
    return find(system, schema.name()).stream()
        .flatMap(given -> SchemaDiff.between(given, schema).stream())
        .anyMatch(change -> change.safety() == SchemaChange.Safety.BREAKING);
  }

  /** Whether a tenant that has {@code other} would find the schema stale by its version. */
  public static boolean isOlder(TableSchema schema, TableSchema other, boolean allowBreaking) {
    return SchemaVersions.isStale(
        other.version().orElse(TableState.NO_VERSION), schema, allowBreaking, () -> false);
  }

  public void put(WritableTenantView system, TableSchema schema) {
    if (schema.primaryKey().isEmpty()) {
      throw Errors.invalid(
          "give table " + schema.name() + " to new tenants",
          "it has no primary key",
          "Name its columns in \"primary_key\"");
    }
    write(system, Stream.concat(others(system, schema.name()), Stream.of(schema)));
  }

  public void remove(WritableTenantView system, String table) {
    write(system, others(system, table));
  }

  private Stream<TableSchema> others(TenantView system, String table) {
    return read(system).stream().filter(schema -> !schema.name().equals(table));
  }

  private static void write(WritableTenantView system, Stream<TableSchema> schemas) {
    List<TableSchema> sorted = schemas.sorted(Comparator.comparing(TableSchema::name)).toList();
    byte[] value =
        new ByteWriter().list(sorted, (out, each) -> out.text(each.toJson())).toChecksummedBytes();
    if (value.length > MAX_BYTES) {
      throw Errors.tooLarge(
          "give the table to new tenants",
          "their tables' schemas would be past the limit of " + MAX_BYTES + " bytes in all",
          "Declare some tables after creating the tenant instead");
    }
    system.put(Keyspace.NEW_TENANT_TABLES, value);
  }
}
